import type { DocumentNode } from 'graphql';
import type { Untyped } from '../../values/kinds';
import type { CheckFixtures } from '../options/config';

/** An item of the `mocks` of Apollo's MockedProvider, in version 3 or 4. */
export interface MockedResponse {
  request: {
    query: DocumentNode | string;
    /** Left out, the request must have none but the operation's defaults. */
    variables?: Record<string, Untyped> | ((variables: Untyped) => boolean);
  };
  variableMatcher?: (variables: Untyped) => boolean;
  /** The whole body: `{ data, errors, extensions }`. */
  result?: ((variables: Untyped) => object) | object;
  /** Like a `result` function, for any number of uses. */
  newData?: (variables: Untyped) => object;
  /** Fails the connection. */
  error?: Error;
  /** Milliseconds. `Infinity` holds the reply for good. */
  delay?: number | ((operation: Untyped) => number);
  /** By default 1. */
  maxUsageCount?: number;
  /** In place of the instance's. */
  checkFixtures?: CheckFixtures;
}
