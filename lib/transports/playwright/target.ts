import type { PageOrContext, PlaywrightContext, PlaywrightPage } from './types';

/** For Playwright's calls, which fail once the page has closed. */
export const ignore = (): undefined => undefined;

export const isPage = (target: PageOrContext): target is PlaywrightPage => 'context' in target;

export const contextOf = (target: PageOrContext): PlaywrightContext =>
  isPage(target) ? target.context() : target;
