// A plan while it is made: the edits so far, and the needs that are left, each with its reason.
import { few } from '../../messages/show';
import { obtain } from '../../values/memo';
import { spellSource } from '../report';
import { type Module, moduleOf } from '../sources/module';
import type { Node } from '../sources/syntax';
import { testKey } from '../tally';
import type { Need } from './need';
import type { Splice } from './splices';
import { sourceOf, type Trace, type Traced } from './trace';
import type { Uses } from './uses';

/** A need, and the reply that has it. */
export type Case<Action = Need['action']> = Need & { action: Action; need: Need; reply: Traced };

/** All that is done to one literal, one key or one string. */
export interface Edit {
  node: Node;
  module: Module;
  splices: Splice[];
  /** Such as "added email". */
  what: string;
  cases: Case[];
  /** The keys of the tests whose replies it changes. */
  tests: Set<string>;
}

/** Why a node may not be edited, if it may not. */
export type Guard = (node: Node) => string | undefined;

export const COMPUTED =
  'Its data is computed, or changed after it was written, so there is no literal to edit.';

export class Draft {
  readonly edits: Edit[] = [];
  readonly left = new Map<Need, string>();
  readonly uses: Uses;
  readonly #trace: Trace;
  readonly #guard: Guard;
  readonly #cases: Case[];

  constructor(trace: Trace, guard: Guard) {
    this.uses = trace.uses;
    this.#trace = trace;
    this.#guard = guard;
    this.#cases = trace.replies.flatMap((reply) =>
      reply.needs.map((need) => ({ ...need, need, reply })),
    );
  }

  casesOf<Action extends Need['action']>(...actions: Action[]): Case<Action>[] {
    return this.#cases.filter((it): it is Case<Action> => actions.includes(it.action as Action));
  }

  readonly placeOf = (node: Node): string => spellSource(sourceOf(this.#trace.project, node));

  leave(cases: readonly Case[], why: string): void {
    for (const { need } of cases) this.left.set(need, why);
  }

  /** By the one node that each can be about. The others are left. */
  byNode<T extends Case, Of extends Node>(cases: readonly T[], nodesOf: (it: T) => readonly Of[]) {
    const groups = new Map<Of, T[]>();
    for (const it of cases) {
      const nodes = nodesOf(it);
      const [node, other] = nodes;
      if (!node) this.leave([it], COMPUTED);
      else if (!other) obtain(groups, node, () => []).push(it);
      else {
        const places = few(nodes, 3, this.placeOf).join(', ');
        this.leave([it], `It cannot be told which of these gave the data: ${places}.`);
      }
    }
    return groups as Map<Of, [T, ...T[]]>;
  }

  /** `used` is the literal or the string that the node is part of. */
  whyNot(node: Node, used = node): string | undefined {
    return this.uses.of(used).some(({ reply }) => reply.served.isOff)
      ? `${this.placeOf(node)} also serves a mock with checkFixtures: 'off'.`
      : this.#guard(node);
  }

  edit(edit: Omit<Edit, 'module' | 'tests'>, used = edit.node): void {
    const { node, cases } = edit;
    const why = this.whyNot(node, used);
    if (why) return this.leave(cases, why);
    const served = [...this.uses.of(used), ...cases].map(({ reply }) => reply.served);
    const tests = new Set(served.map(({ test }) => testKey(test)));
    this.edits.push({ ...edit, module: moduleOf(node), tests });
  }
}
