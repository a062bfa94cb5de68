// All that we know of the insides of Node's Response and Request. Up to Node 22, the constructor and
// the body's stream take half of a round trip, and most clients only call `text()` or `json()`.
import { headerPairs, type PlainReply } from '../../protocol/plain-http/messages';
import { statusText } from '../../protocol/plain-http/status-text';
import { harmlessly } from '../../messages/harmlessly';
import type { Dictionary } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { symbolIn, underSymbol } from '../../values/symbols';

export interface WholeBody {
  stream(): ReadableStream<Uint8Array>;
  /** Nothing if reading it would fail or change it, which is left to the stream. */
  text(): string | undefined;
}

/** A body as Node's Response keeps it, with a stream that is made when something asks for it. */
class LazyBody {
  readonly #whole: WholeBody;
  #stream: ReadableStream<Uint8Array> | undefined;
  #wasRead = false;

  constructor(whole: WholeBody) {
    this.#whole = whole;
  }

  get stream(): ReadableStream<Uint8Array> {
    if (this.#stream) return this.#stream;
    this.#stream = this.#whole.stream();
    if (this.#wasRead)
      this.#stream
        .getReader()
        .read()
        .catch(() => undefined);
    return this.#stream;
  }

  set stream(stream: ReadableStream<Uint8Array>) {
    this.#stream = stream;
  }

  takeText(): string | undefined {
    const text = (this.#stream ?? this.#wasRead) ? undefined : this.#whole.text();
    this.#wasRead ||= text !== undefined;
    return text;
  }
}

type Head = Pick<PlainReply, 'status' | 'headers'>;
type State = Dictionary & { headersList: Pick<Headers, 'append'> };

const stateOf = (response: Response, key: symbol) => Reflect.get(response, key) as State;

function make(Class: typeof Response, key: symbol, head: Head, url: URL, body: object): Response {
  // With null for options, it converts none.
  const response = new Class(null, null as never);
  const state = stateOf(response, key);
  state.status = head.status;
  state.statusText = statusText(head.status);
  state.urlList = [url];
  state.type = 'basic';
  state.body = body;
  for (const [name, value] of headerPairs(head.headers))
    state.headersList.append(name, value.replace(/^[\t ]+|[\t ]+$/g, ''));
  return response;
}

/** Node's own `text` and `json`, each with the key of the state that it reads. */
const nativeReaders = new WeakMap<object, symbol>();

/** Returns the key of the state, if a trial shows that the class reads all of that from it. */
const probe = memoize((Class: typeof Response) => {
  const key = symbolIn(new Class(), 'state');
  if (!key) return null;
  const stream = new ReadableStream();
  const head = { status: 410, headers: { a: 'b' } };
  const trial = harmlessly(() => make(Class, key, head, new URL('http://a/'), { stream }));
  if (trial?.body !== stream) return null;
  const shown = [trial.status, trial.statusText, trial.url, trial.type, trial.headers.get('a')];
  if (shown.join() !== '410,Gone,http://a/,basic,b') return null;
  for (const name of ['text', 'json']) {
    const method = Reflect.get(Class.prototype, name) as Dictionary;
    // A spy that is in place already has more to it than a plain method.
    const isNative = Reflect.ownKeys(method).length === 2 && method.name === name && !method.mock;
    if (isNative) nativeReaders.set(method, key);
  }
  return key;
});

/** A Response as fetch gives it. Nothing if the class does not allow for a lazy body. */
export function withLazyBody(Class: typeof Response, head: Head, url: URL, body: WholeBody) {
  const key = probe(Class);
  return key && make(Class, key, head, url, new LazyBody(body));
}

/** The text that `method` would read, unless that is a spy or the stream has been asked for. */
export function takeText(response: Response, method: object): string | undefined {
  const key = nativeReaders.get(method);
  const body = key && stateOf(response, key).body;
  return body instanceof LazyBody ? body.takeText() : undefined;
}

/** The string that a body was made from, if the message still shows it. Reading that needs no stream. */
export function sourceText(message: Request | Response): string | undefined {
  const { body } = Object(underSymbol(message, 'state')) as Dictionary;
  const { source, stream } = Object(body) as Dictionary;
  return typeof source === 'string' && stream === message.body ? source : undefined;
}
