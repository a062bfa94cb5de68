import type { QueryMockOptions, SchemaOption } from './mocks/options/config';
import { QueryMock as Core } from './query-mock';
import { needsNode } from './transports/host';
import { interceptPage } from './transports/web-host';

interceptPage();

export * from './fakes';
export type * from './types';

/** As in Node, but each problem also goes to the console, since a story has no `verify()`. */
export class QueryMock<out TSchema extends SchemaOption = SchemaOption> extends Core<TSchema> {
  constructor(options?: QueryMockOptions<TSchema>) {
    super(options);
    this.settings.onProblem = ({ message }) => console.error(`querymock: ${message}`);
  }
}

/** Says that it needs Node, to a file that is shared with Node tests. */
export const hnock: (origin: string | RegExp) => never = () =>
  needsNode('hnock', "In a page, mock plain HTTP with msw, or with Playwright's page.route().");
