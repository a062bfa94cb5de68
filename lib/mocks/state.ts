import type { Print, Warn } from '../messages/print-warning';
import { QueryMockError } from '../messages/query-mock-error';
import { few, indent } from '../messages/show';
import { platform } from '../platform';
import type { PlainRequest } from '../protocol/plain-http/messages';
import { PersistedQueries } from '../protocol/persisted';
import { CallLog } from '../calls/call-log';
import { type GraphQLRecord, operationLabel } from '../calls/graphql-recorder';
import { Lifetime } from '../timing/lifetime';
import { copy } from '../values/copy';
import type { Recording } from './recording';
import { RunningRequests } from './running-requests';
import type { Mock, Responder } from './mock';
import { Registry } from './match/registry';
import type { CheckFixtures } from './options/config';
import type { Settings } from './options/settings';
import { atHand, type Finding, type Flaw, inMock } from './finding';
import { operationOf } from './match/target';
import { toWarning, type Warning, Warnings } from './warnings';

export interface MissRecord extends GraphQLRecord {
  reason: string;
}

/** What a finding is about, which may hold secrets that its text shows. */
export interface Source<Call = { request: PlainRequest }> {
  call?: Call;
  mock?: Mock;
  request?: PlainRequest;
  /** That of the reply, or of a request that could not be read. */
  body?: unknown;
  /** What else the call was compared with. */
  compared?: unknown;
}

const KEPT_BY_A_SERVER = 10_000;

/** Everything that a reset drops. A request stays with the state that it arrived in. */
export class MockState {
  readonly settings: Settings;
  readonly registry: Registry;
  /** The mocks of Apollo's providers. Each answers only its own provider, so none is in the registry. */
  readonly provided: Mock[] = [];
  readonly running = new RunningRequests();
  readonly persisted: PersistedQueries;
  readonly log: CallLog<GraphQLRecord>;
  readonly misses: MissRecord[] = [];
  /** What `verify()` reports. */
  readonly problems: Error[] = [];
  readonly warnings: Warnings;
  /** The mocks that the reset before this state dropped. */
  readonly dropped: readonly Pick<Mock, 'target' | 'site'>[];
  readonly droppedRecording: boolean;
  /** Held replies and open streams last this long. */
  lifetime = new Lifetime();
  recording: Recording | undefined;
  arrivals = 0;
  #problemsTaken = 0;
  #undecided: Set<() => void> | undefined;

  constructor(settings: Settings, previous?: MockState, outer = previous?.registry.outer) {
    this.registry = new Registry(outer);
    // Not the mocks themselves, which would keep every earlier state alive.
    this.dropped = previous?.registry.all.map(({ target, site }) => ({ target, site })) ?? [];
    this.droppedRecording = previous?.recording !== undefined;
    this.settings = settings;
    this.warnings = new Warnings((problem) => this.#keep(problem), settings);
    this.persisted = new PersistedQueries(settings.persistedQueries);
    this.log = new CallLog({
      subject: () => 'The QueryMock',
      hints: () => this.hints(),
      lifetime: () => settings.untilCleanup,
    });
    platform.observer?.began();
  }

  /** How many calls a list may keep once this request's is added. */
  keepFor({ remote }: PlainRequest): number {
    return this.settings.limits.recordedCalls ?? (remote ? KEPT_BY_A_SERVER : Infinity);
  }

  /** A problem comes with its finding, so that the report has all that fails `verify()`. */
  report(problem: Error, finding: Finding, source: Source = {}): void {
    platform.observer?.found([atHand(finding)], source);
    const { request } = source.call ?? source;
    this.#keep(problem, request && this.keepFor(request));
  }

  /** Makes a problem or a warning of a miss, as `onMiss` says. `print` is that of a link. */
  complain(problem: Error, finding: Finding, source: Source, print?: Print): void {
    const { onMiss, isAttached, onProblem } = this.settings;
    if (onMiss === 'warn') {
      platform.observer?.found([atHand(finding)], source);
      return this.warnings.addMiss(finding, print);
    }
    this.report(problem, finding, source);
    // A link's client gets Apollo's own error, so the explanation might reach nobody.
    if (print && !isAttached && !onProblem) this.warnings.print(finding, print);
  }

  /** For calls that cannot be followed, which leave the report without a verdict. */
  reportUnseen(message: string): void {
    platform.observer?.incomplete(message);
    this.#keep(new QueryMockError(message));
  }

  #keep(problem: Error, keep = Infinity): void {
    if (this.problems.length < keep) this.problems.push(problem);
    this.settings.onProblem?.(problem);
  }

  readonly warn: Warn = (message, print) => this.warnings.say(message, print);

  modeFor(responder?: Responder): CheckFixtures {
    return responder?.config.checkFixtures ?? this.settings.checkFixtures ?? 'warn';
  }

  register(mock: Mock, flaws: readonly Flaw[]): void {
    this.registry.add(mock);
    platform.observer?.registered(mock);
    this.doubt(mock, flaws);
  }

  /** Warns of what is wrong with a mock before any call. `culprit` is what the test may give again. */
  doubt(mock: Mock, flaws: readonly Flaw[], culprit: object = mock, print?: Print): void {
    const mode = this.modeFor(mock);
    if (flaws.length === 0 || mode === 'off') return;
    const findings = flaws.map((flaw) => inMock(mock, operationOf(mock.target), flaw));
    platform.observer?.found(findings, { mock });
    this.warnings.add(culprit, findings, mode, print);
  }

  /** Runs `conclude` when the test next asks what went wrong, unless the returned function is called first. */
  unlessDecided(conclude: () => void): () => void {
    const undecided = (this.#undecided ??= new Set()).add(conclude);
    return () => undecided.delete(conclude);
  }

  /** Returns this state, with a watched request that has had no response taken to have failed. */
  decided(): this {
    for (const conclude of this.#undecided ?? []) {
      this.#undecided?.delete(conclude);
      conclude();
    }
    return this;
  }

  /** With the hashes that are waiting for their text, which may yet come. */
  currentWarnings(): Warning[] {
    const waiting = this.modeFor() === 'off' ? [] : this.#unansweredHashes();
    return copy([...this.warnings.all, ...waiting.map(toWarning)]);
  }

  /** Warns of what can only be known to be wrong once the test is over. */
  conclude(): void {
    this.decided();
    if (this.persisted.unanswered.size === 0) return;
    const findings = this.modeFor() === 'off' ? [] : this.#unansweredHashes().map(atHand);
    platform.observer?.found(findings, {});
    this.warnings.add(this.persisted, findings, this.modeFor());
    this.persisted.unanswered.clear();
  }

  #unansweredHashes(): Finding[] {
    return Array.from(this.persisted.unanswered.values(), ({ name = '(unknown)', ...texts }) => ({
      ...texts,
      code: 'unknown-hash',
      operation: name,
      summary: `The operation "${name}" came as a hash, and never with its text.`,
    }));
  }

  /** The problems that no earlier call has returned. */
  takeNewProblems(): Error[] {
    this.conclude();
    const fresh = this.problems.slice(this.#problemsTaken);
    this.#problemsTaken = this.problems.length;
    return fresh;
  }

  /** Gives up on held replies, streams and running handlers. */
  interrupt(): void {
    this.conclude();
    this.lifetime.end();
    this.lifetime = new Lifetime();
    this.running.abandon();
  }

  /** What may explain a call that has not come. */
  hints(): string[] {
    this.decided();
    const problem = this.problems[0]?.message ?? this.misses[0]?.reason;
    if (problem) return [`This went wrong before:\n${indent(problem)}`];
    const [unanswered] = this.persisted.unanswered.values();
    if (unanswered) return [unanswered.message];
    const labels = [...new Set(this.log.records.map(operationLabel))];
    const answered = `Answered so far: ${few(labels, 8, String).join(', ')}.`;
    const hints = labels.length > 0 ? [answered] : this.settings.connectionHints();
    if (hints.length > 0) return hints;
    return ['No request has arrived. Await the code that sends it, or await waitForCall().'];
  }
}
