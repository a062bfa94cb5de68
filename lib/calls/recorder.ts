import { assertionError } from '../messages/assertion';
import { blameCaller } from '../messages/call-site';
import { checkOptions, checkValue, rules } from '../messages/options';
import { few, indent, plural, show, showDifference } from '../messages/show';
import { copy } from '../values/copy';
import { differences, toExpectation } from '../values/differences';
import { type Dictionary, isObject, read } from '../values/kinds';
import { parseQueryString, type QueryString } from '../values/query-string';
import type { CallLog, CallRecord } from './call-log';
import { namedOrAll, pickHeaders, type RecordedHeaders } from './headers';
import { waitForCall, type WaitOptions } from './wait-for-call';

/** Variables in which a RegExp, a Date or an asymmetric matcher may stand for a value. */
export type ExpectedVariables<T> = 0 extends 1 & T
  ? T
  : | { asymmetricMatch(actual: unknown): boolean }
    | (T extends string
        ? T | RegExp | Date
        : T extends object
          ? { [K in keyof T]?: ExpectedVariables<T[K]> }
          : T);

export interface ExpectedCall<TVariables> {
  /** Compared whole, like a mock's `variables`. */
  variables?: ExpectedVariables<TVariables>;
  /** Compared whole. */
  body?: unknown;
  /** Only the headers named here are compared. One that is `undefined` must be absent. */
  headers?: Record<string, unknown>;
}

/**
 * The accessors that every handle has. The singular ones read the first call and throw if there is
 * none. All return fresh, plain data.
 */
export abstract class Recorder<Call, Body = unknown, Response = unknown, TVariables = never> {
  /** @internal */
  abstract readonly log: CallLog<CallRecord>;
  /** @internal */
  protected abstract toCall(record: CallRecord): Call;
  /** @internal One line that tells this call from others. */
  protected abstract summarize(record: CallRecord): string;

  get callCount(): number {
    return this.log.count;
  }

  calls(): Call[] {
    return this.log.records.map((record) => this.toCall(record));
  }

  lastCall(): Call {
    return this.toCall(this.record(-1));
  }

  /** Resolves to the first call, or to call number `count`, as soon as it has come. */
  waitForCall(options: WaitOptions = {}): Promise<Call> {
    return waitForCall(this.log, options, (record) => this.toCall(record));
  }

  body(): Body {
    return copy(this.record(0).body) as Body;
  }

  bodies(): Body[] {
    return this.log.records.map(({ body }) => copy(body) as Body);
  }

  header(name: string): string | undefined {
    return read(this.record(0).headers, name.toLowerCase()) as string | undefined;
  }

  /** The named headers under lower-case keys; all of them if none is named. */
  headers(...names: string[]): RecordedHeaders {
    return namedOrAll(this.record(0).headers, names);
  }

  allHeaders(...names: string[]): RecordedHeaders[] {
    return this.log.records.map(({ headers }) => namedOrAll(headers, names));
  }

  /** The path, without the query string. */
  url(): string {
    return this.record(0).url.pathname;
  }

  urls(): string[] {
    return this.log.records.map(({ url }) => url.pathname);
  }

  /** The URL's query string as an object. */
  query(): QueryString {
    return parseQueryString(this.record(0).url.search);
  }

  queries(): QueryString[] {
    return this.log.records.map(({ url }) => parseQueryString(url.search));
  }

  /** The body that was sent back. */
  response(): Response {
    return this.record(0).response?.() as Response;
  }

  responses(): Response[] {
    return this.log.records.map((record) => record.response?.() as Response);
  }

  /** Throws unless there was a call, or exactly `times` of them. */
  assertCalled(times?: number): void {
    if (times !== undefined) checkValue('assertCalled', 'times', times, rules.count);
    const { count, owner, records } = this.log;
    if (times === undefined ? count > 0 : count === times) return;

    const wanted = times === undefined ? 'a call' : plural(times, 'call');
    const calls = few(records, 10, (record) => `- ${this.summarize(record)}`);
    const summary = `${owner.subject()} should have had ${wanted}, but had ${count}.`;
    const hints = count < (times ?? 1) ? owner.hints() : [];
    const message = [[summary, ...calls].join('\n  '), ...hints].join('\n\n');
    throw assertionError(message, { actual: count, expected: times ?? 1 });
  }

  assertNotCalled(): void {
    this.assertCalled(0);
  }

  /** Throws unless some call fits. Values may be RegExps or asymmetric matchers. */
  assertCalledWith(call: ExpectedCall<TVariables>): void {
    const known = { variables: rules.object, body: rules.anything, headers: rules.object };
    checkOptions('assertCalledWith', call, known);
    const expected = toExpectation(call, 'expected') as Dictionary;
    // JSON drops a header that is `undefined`, which asks for it to be absent.
    const absent = Object.entries(call.headers ?? {}).filter(([, value]) => value === undefined);
    const headers = [
      ...Object.entries(isObject(expected.headers) ? expected.headers : {}),
      ...absent,
    ];
    if (expected.headers) {
      expected.headers = Object.fromEntries(headers.map(([key, it]) => [key.toLowerCase(), it]));
    }

    const attempts = this.log.records.map((record) => {
      const actual: Dictionary = {};
      if ('variables' in expected) actual.variables = variablesOf(record);
      if ('body' in expected) actual.body = record.body;
      if ('headers' in expected) {
        const names = headers.map(([name]) => name);
        actual.headers = pickHeaders(record.headers, names);
      }
      return { actual, found: differences(expected, actual, 100) };
    });
    const [nearest] = attempts.sort((one, other) => one.found.length - other.found.length);
    if (nearest?.found.length === 0) return;

    const { owner, count } = this.log;
    const summary = `${owner.subject()} should have been called with ${show(expected, 200)}`;
    const message = nearest
      ? `${summary}. The nearest of ${plural(count, 'call')} differs:\n` +
        indent(few(nearest.found, 10, showDifference).join('\n'))
      : [`${summary}, but had no calls.`, ...owner.hints()].join('\n\n');
    throw assertionError(message, { actual: copy(nearest?.actual), expected });
  }

  /** @internal */
  protected record(index: number): CallRecord {
    const { records, owner } = this.log;
    const record = records.at(index);
    if (record) return record;
    const lines = [`${owner.subject()} has not been called.`, ...owner.hints()];
    throw blameCaller(new Error(lines.join('\n\n')));
  }
}

export function variablesOf({ body }: CallRecord): Dictionary {
  return isObject(body) && isObject(body.variables) ? body.variables : {};
}
