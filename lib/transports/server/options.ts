export interface ListenOptions {
  /** By default a free one. */
  port?: number;
  /** By default 127.0.0.1. */
  host?: string;
  /** Browser origins that may call, besides loopback ones. `'*'` allows any. */
  cors?: string | readonly string[];
  /** Host names that the server answers to, besides loopback ones and `host`. */
  allowedHosts?: readonly string[];
}

export interface Listening {
  /** The GraphQL URL. With `ws` for `http`, it serves WebSockets too. */
  url: string;
  /** Stops listening and drops open connections. Repeatable. */
  close(): Promise<void>;
}
