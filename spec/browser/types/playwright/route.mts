import type { Browser, BrowserContext, Page } from '@playwright/test';
import { QueryMock } from 'querymock';

declare const page: Page, context: BrowserContext, browser: Browser;
const queryMock = new QueryMock();

const unroute: () => Promise<void> = await queryMock.route(page, '/graphql');
await unroute();
await queryMock.route(context, ['https://example.com/graphql', 'wss://example.com/live']);
// @ts-expect-error -- it has no routes
await queryMock.route(browser, '/graphql');
