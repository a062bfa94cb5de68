// All that we know of the insides of Node's Response. Up to Node 22, making and reading a body's
// stream takes a third of a round trip, and most clients only call `text()` or `json()`.
import { type Dictionary, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { symbolIn } from '../../values/symbols';

export interface WholeBody {
  stream(): ReadableStream<Uint8Array>;
  /** Nothing if reading it is to fail, which is left to the stream. */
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

/** Nothing unless a trial shows that the class reads its body and URL from its state. */
const insidesOf = memoize((Class: typeof Response) => {
  const trial = new Class();
  const key = symbolIn(trial, 'state');
  const state: unknown = key && Reflect.get(trial, key);
  if (!key || !isObject(state)) return null;
  const stream = new ReadableStream();
  Object.assign(state, { body: { stream }, urlList: [new URL('http://a/')], type: 'basic' });
  if (trial.body !== stream || trial.url !== 'http://a/' || trial.type !== 'basic') return null;
  // A spy that is in place already has more to it than a plain method.
  const { text, json } = Class.prototype as unknown as Record<string, () => unknown>;
  const isPlain = (it: unknown, name: string) =>
    Reflect.ownKeys(Object(it) as object).length === 2 &&
    (it as Dictionary).name === name &&
    !(it as Dictionary).mock;
  return isPlain(text, 'text') && isPlain(json, 'json') ? { key, text, json } : null;
});

/** A Response as fetch gives it. Nothing if the class does not allow for a lazy body. */
export function withLazyBody(
  Class: typeof Response,
  init: ResponseInit,
  url: URL,
  body: WholeBody,
) {
  const insides = insidesOf(Class);
  if (!insides) return undefined;
  const response = new Class(null, init);
  const state = Reflect.get(response, insides.key) as Dictionary;
  state.body = new LazyBody(body);
  state.urlList = [url];
  state.type = 'basic';
  return response;
}

/** The text, if no stream has been asked for and nobody has put a spy on the class's method. */
export function takeText(response: Response, method: 'text' | 'json'): string | undefined {
  const prototype = Object.getPrototypeOf(response) as Response;
  const insides = insidesOf(prototype.constructor as typeof Response);
  if (!insides || prototype[method] !== insides[method]) return undefined;
  const { body } = Reflect.get(response, insides.key) as Dictionary;
  return body instanceof LazyBody ? body.takeText() : undefined;
}
