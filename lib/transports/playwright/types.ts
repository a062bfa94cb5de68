// The little that is used of Playwright, so that it is no dependency of ours.

export interface PlaywrightRequest {
  url(): string;
  method(): string;
  allHeaders(): Promise<Record<string, string>>;
  postDataBuffer(): Uint8Array | null;
  frame(): { page(): Closable };
}

export interface Closable {
  on(event: 'close', listener: () => void): unknown;
  off(event: 'close', listener: () => void): unknown;
}

export interface PlaywrightRoute {
  request(): PlaywrightRequest;
  fulfill(reply: { status: number; headers: Record<string, string>; body: never }): Promise<void>;
  fetch(request: {
    url: string;
    method: string;
    headers: Record<string, string>;
    postData: never;
  }): Promise<{
    status(): number;
    headers(): Record<string, string>;
    text(): Promise<string>;
  }>;
  abort(errorCode?: string): Promise<void>;
}

export interface PlaywrightSocket {
  url(): string;
  /** Not in older releases. */
  protocols?(): string[];
  send(message: string): void;
  close(options?: { code?: number; reason?: string }): Promise<void>;
  onMessage(handler: (message: string | Uint8Array) => unknown): void;
  onClose(handler: (code?: number, reason?: string) => unknown): void;
}

type Matcher = (url: URL) => boolean;

/** A Playwright Page or BrowserContext. */
export type PageOrContext = Closable & {
  route(url: Matcher, handler: (route: PlaywrightRoute) => unknown): Promise<unknown>;
  unroute(url: Matcher): Promise<unknown>;
  routeWebSocket(url: Matcher, handler: (socket: PlaywrightSocket) => unknown): Promise<unknown>;
  /* eslint-disable @typescript-eslint/unified-signatures -- Playwright has an overload for each event */
  on(event: 'request', listener: (request: PlaywrightRequest) => void): unknown;
  on(event: 'requestfailed', listener: (request: PlaywrightRequest) => void): unknown;
  off(event: 'request', listener: (request: PlaywrightRequest) => void): unknown;
  off(event: 'requestfailed', listener: (request: PlaywrightRequest) => void): unknown;
};
