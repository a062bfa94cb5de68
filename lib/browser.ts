import type { QueryMockOptions, SchemaOption } from './mocks/options/config';
import { platform } from './platform';
import { sourceOf } from './platform/web-source-maps';
import { QueryMock as Core } from './query-mock';
import { needsNode } from './transports/host';
import { interceptPage } from './transports/web-host';

platform.sourceOf = sourceOf;
const host = interceptPage();

export * from './entries/schema';
export type * from './entries/public-types';

/** As in Node, but each problem also goes to the console, since a story has no `verify()`. */
export class QueryMock<out TSchema extends SchemaOption = SchemaOption> extends Core<TSchema> {
  constructor(options?: QueryMockOptions<TSchema>) {
    super(options, host);
    this.settings.onProblem = ({ message }) => console.error(`querymock: ${message}`);
  }
}

// These say that they need Node, where a file that is shared with Node tests calls them.
type NodeOnly = (...args: unknown[]) => never;
const PLAIN_HTTP = "In a page, mock plain HTTP with msw, or with Playwright's page.route().";
const IN_NODE = 'Call it from "querymock", in a test that runs in Node.';

export const hnock: NodeOnly = () => needsNode('hnock', PLAIN_HTTP);
export { hnock as heisennock };
export const mockContract: NodeOnly = () => needsNode('mockContract', PLAIN_HTTP);
export const assertContract: NodeOnly = () => needsNode('assertContract', IN_NODE);
export const verifyProvider: NodeOnly = () => needsNode('verifyProvider', IN_NODE);
