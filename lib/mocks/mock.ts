import { CallLog } from '../calls/call-log';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import type { Channel } from './subscribers';
import type { MockGraphQLConfig } from './options/config';
import type { Gate } from './held-replies';
import type { MockState } from './state';
import { describeTarget, type Target, targetOf } from './match/target';
import { type VariableMatcher, variableMatcher } from './match/variables';

/** Whatever answers an operation: a mock, or the fake schema under `autoMock`. */
export interface Responder {
  readonly config: MockGraphQLConfig;
  readonly log?: CallLog<GraphQLRecord>;
  /** Holds the replies back. */
  readonly gate?: Gate;
  /** Makes it a subscription. */
  readonly channel?: Channel;
  describe(): string;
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
  gate?: Gate;
  channel?: Channel;

  constructor(owner: string, config: MockGraphQLConfig, site: () => string, state: MockState) {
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
