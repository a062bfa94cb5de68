// Making and reading a Response's stream is a third of a round trip, and most clients only call
// `text()` or `json()`. So Node's Response gets a subclass that makes the stream when asked for it.
import { toText } from '../../values/bytes';
import { memoize } from '../../values/memo';
import { plainResponse, responses, type WholeReply } from '../web/response';

const quickClassOf = memoize((Base: typeof Response) => {
  const QuickResponse = class Response extends Base {
    readonly #reply: WholeReply;
    #streaming: globalThis.Response | undefined;
    #wasRead = false;

    constructor(reply: WholeReply) {
      super(null, reply.init);
      this.#reply = reply;
    }

    #withStream(): globalThis.Response {
      if (!this.#streaming) {
        this.#streaming = plainResponse(this.#reply);
        if (this.#wasRead) this.#streaming.arrayBuffer().catch(() => undefined);
      }
      return this.#streaming;
    }

    // Node's types declare every member as a property, which a subclass could not override.
    // Not a static block, for which the build would make the private members slow.
    static defineMembers(): void {
      const method = (value: (this: Response) => unknown) => ({
        value,
        writable: true,
        configurable: true,
      });
      const getter = (get: (this: Response) => unknown) => ({ get, configurable: true });
      const streamed = ['arrayBuffer', 'blob', 'bytes', 'formData'] as 'blob'[];
      for (const name of streamed.filter((it) => it in Base.prototype)) {
        Object.defineProperty(
          this.prototype,
          name,
          method(function () {
            return this.#withStream()[name]();
          }),
        );
      }
      Object.defineProperties(this.prototype, {
        url: getter(function () {
          return this.#reply.url;
        }),
        type: getter(() => 'basic'),
        body: getter(function () {
          return this.#withStream().body;
        }),
        bodyUsed: getter(function () {
          return this.#streaming?.bodyUsed ?? this.#wasRead;
        }),
        text: method(function () {
          const isPlain = !(this.#streaming ?? this.#wasRead) && !this.#reply.signal?.aborted;
          if (!isPlain) return this.#withStream().text();
          this.#wasRead = true;
          return Promise.resolve(toText(this.#reply.body).replace(/^\uFEFF/, ''));
        }),
        json: method(async function () {
          return JSON.parse(await this.text()) as unknown;
        }),
        clone: method(function () {
          return (this.#streaming ?? this.#wasRead)
            ? this.#withStream().clone()
            : new Response(this.#reply);
        }),
      });
    }
  };
  QuickResponse.defineMembers();
  return QuickResponse;
});

/** Not for the Response of a polyfill or of happy-dom. */
const isNodes = (Class: typeof Response) =>
  Symbol.for('nodejs.util.inspect.custom') in Class.prototype;

responses.whole = (reply) => {
  // The prototype's constructor is the class itself, without the Proxy that nock puts around it.
  const Base = Response.prototype.constructor as typeof Response;
  return isNodes(Base) ? new (quickClassOf(Base))(reply) : plainResponse(reply);
};
