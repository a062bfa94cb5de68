import { needsNode } from '../host';

export const routePage = (): never =>
  needsNode('route', 'Call it in the Playwright test. In a page, setup(url) does the same.');
