import { needsNode } from '../host';

export const routePage = (): never =>
  needsNode(
    'route',
    'In a Playwright test, import QueryMock from "querymock". In a page, use setup(url).',
  );
