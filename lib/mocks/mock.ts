import { CallLog } from '../calls/call-log';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import type { Settings } from './options/settings';
import type { Subscribers } from './subscribers';
import type { MockGraphQLConfig } from './options/config';
import type { HeldReplies } from './held-replies';
import { describeTarget, type Target, targetOf } from './match/target';
import { type VariableMatcher, variableMatcher } from './match/variables';

/** Whatever answers an operation: a mock, or the fake schema under `autoMock`. */
export interface Responder {
  readonly config: MockGraphQLConfig;
  readonly log?: CallLog<GraphQLRecord>;
  /** Holds the replies back. */
  readonly held?: HeldReplies;
  /** Makes it a subscription. */
  readonly subscribers?: Subscribers;
  describe(): string;
}

/** The part of a test's state that a mock needs. */
interface Surroundings {
  settings: Settings;
  hints(): string[];
}

export class Mock implements Responder {
  readonly config: MockGraphQLConfig;
  readonly target: Target;
  readonly matcher: VariableMatcher | undefined;
  readonly uses: number;
  usesLeft: number;
  readonly log: CallLog<GraphQLRecord>;
  /** The file and line that registered it. */
  readonly site: () => string;
  held?: HeldReplies;
  subscribers?: Subscribers;

  constructor(owner: string, config: MockGraphQLConfig, site: () => string, state: Surroundings) {
    this.config = config;
    this.site = site;
    this.target = targetOf(owner, config, state.settings.limits.depth);
    this.matcher = variableMatcher(owner, config);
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
