// The little that is used of Playwright, so that it is no dependency of ours.

export interface PlaywrightRequest {
  url(): string;
  method(): string;
  headers(): Record<string, string>;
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
  fallback(changes: { headers: Record<string, string> }): Promise<void>;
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

type Routable = Closable & {
  route(url: Matcher, handler: (route: PlaywrightRoute) => unknown): Promise<unknown>;
  unroute(url: Matcher): Promise<unknown>;
  routeWebSocket(url: Matcher, handler: (socket: PlaywrightSocket) => unknown): Promise<unknown>;
  /* eslint-disable @typescript-eslint/unified-signatures -- Playwright has an overload for each event */
  on(event: 'request', listener: (request: PlaywrightRequest) => void): unknown;
  on(event: 'requestfailed', listener: (request: PlaywrightRequest) => void): unknown;
  off(event: 'request', listener: (request: PlaywrightRequest) => void): unknown;
  off(event: 'requestfailed', listener: (request: PlaywrightRequest) => void): unknown;
};

export interface PausedRequest {
  requestId: string;
  frameId: string;
  request: { url: string; headers: Record<string, string> };
}

/** Of Chromium's own protocol. */
interface Session {
  on(event: 'Fetch.requestPaused', listener: (paused: PausedRequest) => void): unknown;
  send(method: string, parameters?: object): Promise<unknown>;
  detach(): Promise<void>;
}

export type PlaywrightContext = Routable & {
  pages(): PlaywrightPage[];
  cookies(url: string): Promise<{ name: string; value: string; sameSite: string }[]>;
  browser(): { newBrowserCDPSession(): Promise<Session> } | null;
  newCDPSession(page: never): Promise<Session>;
  request: {
    fetch(
      url: string,
      request: {
        method: string;
        headers: Record<string, string>;
        data?: never;
        maxRedirects?: number;
      },
    ): Promise<{ status(): number; headers(): Record<string, string>; text(): Promise<string> }>;
  };
};

export type PlaywrightPage = Routable & { url(): string; context(): PlaywrightContext };

/** A Playwright Page or BrowserContext. */
export type PageOrContext = PlaywrightPage | PlaywrightContext;

export interface RouteOptions {
  /**
   * The URL of an app that was started with `--import querymock/register` in its NODE_OPTIONS.
   * What its server sends while it serves the page is then answered too.
   */
  app?: string | URL | undefined;
}
