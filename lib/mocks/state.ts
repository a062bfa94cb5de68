import type { Warn } from '../messages/print-warning';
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
import { about, type Finding, type Warning, Warnings } from './warnings';

export interface MissRecord extends GraphQLRecord {
  reason: string;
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
  readonly warnings = new Warnings((problem) => this.report(problem));
  /** The mocks that the reset before this state dropped. */
  readonly dropped: readonly Pick<Mock, 'target' | 'site'>[];
  readonly droppedRecording: boolean;
  /** Held replies and open streams last this long. */
  lifetime = new Lifetime();
  recording: Recording | undefined;
  arrivals = 0;
  #problemsTaken = 0;

  constructor(settings: Settings, previous?: MockState, outer = previous?.registry.outer) {
    this.registry = new Registry(outer);
    // Not the mocks themselves, which would keep every earlier state alive.
    this.dropped = previous?.registry.all.map(({ target, site }) => ({ target, site })) ?? [];
    this.droppedRecording = previous?.recording !== undefined;
    this.settings = settings;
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

  report(problem: Error, keep = Infinity): void {
    if (this.problems.length < keep) this.problems.push(problem);
    this.settings.onProblem?.(problem);
  }

  readonly warn: Warn = (message, print) => this.warnings.say(message, print);

  modeFor(responder?: Responder): CheckFixtures {
    return responder?.config.checkFixtures ?? this.settings.checkFixtures ?? 'warn';
  }

  register(mock: Mock, doubts: readonly string[]): void {
    this.registry.add(mock);
    const findings = doubts.map((problem) => about(mock, problem));
    platform.observer?.registered(mock, this.modeFor(mock) === 'off' ? [] : findings);
    if (findings.length > 0) this.warnings.add(mock, findings, this.modeFor(mock));
  }

  /** With the hashes that are waiting for their text, which may yet come. */
  currentWarnings(): Warning[] {
    const waiting = this.modeFor() === 'off' ? [] : this.#unansweredHashes();
    return copy([...this.warnings.all, ...waiting.map((finding) => finding.describe())]);
  }

  /** Warns of what can only be known to be wrong once the test is over. */
  conclude(): void {
    if (this.persisted.unanswered.size === 0) return;
    this.warnings.add(this.persisted, this.#unansweredHashes(), this.modeFor());
    this.persisted.unanswered.clear();
  }

  #unansweredHashes(): Finding[] {
    return Array.from(this.persisted.unanswered, ([key, message]) => ({
      key,
      describe: () => ({ message, path: [] }),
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
    const problem = this.problems[0]?.message ?? this.misses[0]?.reason;
    if (problem) return [`This went wrong before:\n${indent(problem)}`];
    const [unanswered] = this.persisted.unanswered.values();
    if (unanswered) return [unanswered];
    const labels = [...new Set(this.log.records.map(operationLabel))];
    const answered = `Answered so far: ${few(labels, 8, String).join(', ')}.`;
    const hints = labels.length > 0 ? [answered] : this.settings.connectionHints();
    if (hints.length > 0) return hints;
    return ['No request has arrived. Await the code that sends it, or await waitForCall().'];
  }
}
