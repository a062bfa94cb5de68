import { CallLog } from '../calls/call-log';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import type { Operation } from '../documents/parse';
import type { Site } from '../messages/call-site';
import type { Incoming } from '../protocol/operation';
import type { MaybeAsync } from '../timing/maybe-async';
import type { Dictionary } from '../values/kinds';
import type { Settings } from './options/settings';
import type { Source } from './recording';
import type { Subscribers } from './subscribers';
import type { MockGraphQLConfig } from './options/config';
import type { HeldReplies } from './held-replies';
import type { ArgumentMatcher } from './match/arguments';
import { describeTarget, type Target } from './match/target';
import type { VariableMatcher } from './match/variables';

/** Whatever answers an operation: a mock, a recording, the real service or the fake schema. */
export interface Responder {
  readonly config: MockGraphQLConfig;
  readonly log?: CallLog<GraphQLRecord>;
  readonly args?: ArgumentMatcher | undefined;
  /** Holds the replies back. */
  readonly held?: HeldReplies;
  /** Makes it a subscription. */
  readonly subscribers?: Subscribers;
  /** Gives the whole body, in place of the config's `data`. */
  readonly result?: (incoming: Incoming) => MaybeAsync<Dictionary>;
  /** Gives a recorded reply, or records one. */
  readonly source?: Source;
  /** In place of the config's. `Infinity` never replies. */
  readonly delay?: (incoming: Incoming) => number;
  /** The latest reply that passed the fixture check, and what it was checked against. */
  lastSound?: { selection: object; wire: unknown };
  /** The test's own `{ request, result }` object, if it is a mock in Apollo's form. */
  readonly response?: object;
  /** It is another library's handler or interceptor. */
  readonly isWatched?: boolean;
  /** It is what a file of recordings holds for one operation. */
  readonly isRecording?: boolean;
  /** Where the test wrote it. A recording, the real service and the fake schema have none. */
  readonly site?: Site;
  /** The array that it is an item of. */
  readonly array?: readonly Responder[];
  describe(): string;
}

/** Which requests a mock is for. */
interface Aim {
  target: Target;
  matcher: VariableMatcher | undefined;
  args?: ArgumentMatcher | undefined;
}

/** The part of a test's state that a mock needs. */
export interface Surroundings {
  settings: Settings;
  hints(): string[];
}

export class Mock implements Responder {
  readonly config: MockGraphQLConfig;
  readonly target: Target;
  readonly matcher: VariableMatcher | undefined;
  readonly args: ArgumentMatcher | undefined;
  readonly uses: number;
  usesLeft: number;
  readonly log: CallLog<GraphQLRecord>;
  /** The file and line that registered it. */
  readonly site: Site;
  array?: readonly Mock[];
  held?: HeldReplies;
  subscribers?: Subscribers;
  /** Such a mock answers in the order of registration, however many uses it has. */
  response?: object;
  /** Goes to the back of the queue when it is used up. */
  requeues?: boolean;
  /** Why it is not for an operation that its target takes in. */
  objection?: (operation: Operation) => string | undefined;

  constructor(aim: Aim, config: MockGraphQLConfig, site: Site, state: Surroundings) {
    this.config = config;
    this.site = site;
    this.target = aim.target;
    this.matcher = aim.matcher;
    this.args = aim.args;
    this.usesLeft = this.uses = config.times ?? (config.persist === false ? 1 : Infinity);
    this.log = new CallLog({
      subject: () => `The ${this.describe()}`,
      hints: () => state.hints(),
      lifetime: () => state.settings.untilCleanup,
    });
  }

  describe(): string {
    return `mock for ${describeTarget(this.target)} (${this.site()})`;
  }
}
