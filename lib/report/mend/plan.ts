// From needs to edits. Whatever is not certain is left, with its reason.
import { isCheckable } from '../../explain/fixtures/check-data';
import { few, listOf } from '../../messages/show';
import { canonical } from '../../values/json';
import { type Dictionary, read } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { spellSource } from '../report';
import { dataOf } from '../sources/locate';
import { type Module, moduleOf } from '../sources/module';
import type { Spot } from '../sources/spot';
import {
  keyOf,
  type Literal,
  type Node,
  parentOf,
  type Property,
  unwrapped,
} from '../sources/syntax';
import { testKey } from '../tally';
import { Conflict, Ids, isId, leastValue } from './least-value';
import type { Need } from './needs';
import { addTo, type Entries, rename, replaceValue, respell, type Splice, unwrap } from './splices';
import { sourceOf, type Trace, type Traced } from './trace';

/** A need, and the reply that has it. */
export type Case = Need & { need: Need; reply: Traced };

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

export interface Plan {
  edits: Edit[];
  left: Map<Need, string>;
}

/** Why a node may not be edited, if it may not. */
export type Guard = (node: Node) => string | undefined;

const COMPUTED =
  'Its data is computed, or changed after it was written, so there is no literal to edit.';

export function plan({ project, replies, uses }: Trace, guard: Guard): Plan {
  const edits: Edit[] = [];
  const left = new Map<Need, string>();
  const ids = new Ids();
  for (const { served } of replies) ids.avoid(dataOf(served));

  const placeOf = (node: Node) => spellSource(sourceOf(project, node));
  const leave = (cases: readonly Case[], why: string) =>
    cases.forEach(({ need }) => left.set(need, why));

  function whyNot(node: Node, literal = node): string | undefined {
    const isOff = uses.of(literal).some(({ reply }) => reply.served.isOff);
    return isOff ? `${placeOf(node)} also serves a mock with checkFixtures: 'off'.` : guard(node);
  }

  /** The one node that it can be, or else the need is left. */
  function only<T extends Node>(nodes: readonly T[], it: Case): T | undefined {
    if (nodes.length === 1) return nodes[0];
    const places = few(nodes, 3, placeOf).join(', ');
    leave(
      [it],
      nodes.length > 1 ? `It cannot be told which of these gave the data: ${places}.` : COMPUTED,
    );
    return undefined;
  }

  function edit(node: Node, used: Node, cases: Case[], what: string, splices: Splice[]): void {
    const why = whyNot(node, used);
    if (why) return leave(cases, why);
    const tests = new Set(uses.of(used).map(({ reply }) => testKey(reply.served.test)));
    for (const { reply } of cases) tests.add(testKey(reply.served.test));
    edits.push({ node, module: moduleOf(node), splices, what, cases, tests });
  }

  /** Whether a key in this literal would replace one of an object that it is spread into. */
  const wouldReplace = (literal: Literal, key: string) =>
    uses
      .of(literal)
      .some(({ spot }) =>
        spot.made.some(({ spreads }) =>
          spreads.some((it) => it.literal === literal && it.earlier.includes(key)),
        ),
      );

  /** Whether a checked reply has this node where nothing is wrong with it. */
  function isSoundElsewhere(node: Node, spots: readonly Spot[], needsSchema = false): boolean {
    const own = new Set(spots);
    return uses.of(node).some(({ spot, reply }) => {
      const isChecked = isCheckable(reply.served.body) && (!needsSchema || reply.fake);
      return isChecked && !own.has(spot);
    });
  }

  const cases = replies.flatMap((reply) => reply.needs.map((need) => ({ ...need, need, reply })));
  const byNode = <T extends Case, Of extends Node>(all: T[], nodesOf: (it: T) => readonly Of[]) => {
    const groups = new Map<Of, T[]>();
    for (const it of all) {
      const node = only(nodesOf(it), it);
      if (node) obtain(groups, node, () => []).push(it);
    }
    return groups;
  };
  const ofKind = <Kind extends Need['action']>(...kinds: Kind[]) =>
    cases.filter((it): it is Case & { action: Kind } => kinds.includes(it.action as Kind));
  const propertiesOf = (spot: Spot, key: string) => [
    ...new Set(spot.made.flatMap(({ entries }) => entries.get(key)?.property ?? [])),
  ];

  for (const it of ofKind('leave')) if (it.why) leave([it], it.why);

  for (const [wrapper, own] of byNode(ofKind('unwrap'), (it) => it.spot.literals)) {
    const [property, other] = wrapper.properties;
    const splices =
      property?.type === 'ObjectProperty' && !other && unwrap(wrapper, property.value);
    const spots = own.map(({ spot }) => spot);
    if (uses.dataRead.has(property as Node) || isSoundElsewhere(wrapper, spots))
      leave(own, `${placeOf(wrapper)} is also used as it is.`);
    else if (splices) edit(wrapper, wrapper, own, 'unwrapped data', splices);
    else leave(own, `${placeOf(wrapper)} holds more than its "data".`);
  }

  for (const [token, own] of byNode(ofKind('respell'), (it) => it.token.tokens)) {
    const [{ value, token: spot }] = own as [(typeof own)[0]];
    if (
      own.some((it) => it.value !== value) ||
      isSoundElsewhere(
        token,
        own.map((it) => it.token),
        true,
      )
    )
      leave(own, `${placeOf(token)} is used in places that need different values.`);
    else
      edit(token, token, own, `changed ${String(spot.actual)} to ${value}`, [
        respell(token, value),
      ]);
  }

  /** The keys that renaming gives to each literal. */
  const renamed = new Map<Node, Set<string>>();
  for (const [property, own] of byNode(ofKind('rename'), (it) => propertiesOf(it.spot, it.from))) {
    const [{ key, from }] = own as [(typeof own)[0]];
    const literal = parentOf(property) as Literal;
    const isTaken = uses
      .of(literal)
      .some(({ spot }) => read(spot.actual as Dictionary, key) !== undefined);
    if (property.computed || own.some(({ spot }) => propertiesOf(spot, key).length > 0))
      leave(own, COMPUTED);
    else if (isTaken || own.some((it) => it.key !== key))
      leave(own, `${placeOf(property)} is used in places that need different keys.`);
    else {
      edit(property.key, literal, own, `renamed ${from} to ${key}`, [
        rename(property, literal, key),
      ]);
      obtain(renamed, literal, () => new Set()).add(key);
    }
  }

  type Addition = Case & { action: 'add' | 'state' };

  /** @throws a Conflict. */
  function valueFor(literal: Literal, key: string, own: readonly Addition[]): unknown {
    if (wouldReplace(literal, key) || renamed.get(literal)?.has(key))
      throw new Conflict(
        `A new ${key} at ${placeOf(literal)} would replace one that is there in another use.`,
      );
    const stated = new Set(own.map((it) => (it.action === 'state' ? it.value : undefined)));
    if (stated.size > 1)
      throw new Conflict(`${placeOf(literal)} is used as objects of different types.`);
    const wants = own.flatMap((it) => (it.action === 'add' ? it.want : []));
    if (!wants[0]) return [...stated][0];
    if (
      isId(wants[0].field) &&
      wants.some(({ typed }) => typed?.shape.required) &&
      makesSeveral(own)
    )
      throw new Conflict(
        `${placeOf(literal)} makes several objects, and each needs an id of its own.`,
      );
    return leastValue(wants, ids);
  }

  const additions = new Map<Literal, { entries: Entries; splices: Splice[]; cases: Case[] }>();
  const additionsTo = (literal: Literal) =>
    obtain(additions, literal, () => ({ entries: [], splices: [], cases: [] }));

  /** Gives the reason if it cannot. `property` is one that has the key, with `undefined`. */
  function add(
    literal: Literal,
    key: string,
    own: Addition[],
    property?: Property,
  ): string | undefined {
    const why = whyNot(literal);
    if (why) return why;
    try {
      const value = valueFor(literal, key, own);
      const to = additionsTo(literal);
      if (property?.type === 'ObjectProperty')
        to.splices.push(replaceValue(property.value, literal, value));
      else to.entries.push([key, value]);
      for (const it of own) to.cases.push(it);
      return undefined;
    } catch (error) {
      if (error instanceof Conflict) return error.message;
      throw error;
    }
  }

  const byKey = new Map<string, Addition[]>();
  for (const it of ofKind('add', 'state')) obtain(byKey, it.key, () => []).push(it);
  const order = new Map(cases.map((it, index) => [it, index]));

  for (const [key, all] of byKey) {
    const isWritten = (it: Addition) => propertiesOf(it.spot, key).length > 0;
    for (const [property, own] of byNode(all.filter(isWritten), (it) =>
      propertiesOf(it.spot, key),
    )) {
      const value = property.type === 'ObjectProperty' && unwrapped(property.value);
      const isUndefined = value && value.type === 'Identifier' && value.name === 'undefined';
      const why = isUndefined
        ? add(parentOf(property) as Literal, key, own, property)
        : `The ${key} at ${placeOf(property)} is computed, and comes out as undefined or a function.`;
      if (why) leave(own, why);
    }

    // A constant that is spread gets the key once for all, if it is an object of the same kind.
    const own = byNode(
      all.filter((it) => !isWritten(it)),
      (it) => it.spot.literals,
    );
    const sharing = new Map<Literal, Addition[]>();
    for (const it of [...own.values()].flat()) {
      const [made, other] = it.spot.made;
      const bases = (other ? [] : (made?.spreads ?? [])).filter(({ isConstant }) => isConstant);
      const base = bases.find(({ literal }) => own.has(literal) || statesIdentity(literal));
      if (base) obtain(sharing, base.literal, () => []).push(it);
    }
    const met = new Set<Addition>();
    for (const [base, derived] of sharing) {
      const together = [...(own.get(base) ?? []), ...derived].filter((it) => !met.has(it));
      if (add(base, key, together) === undefined) for (const it of together) met.add(it);
    }
    // One that makes several objects goes first, since others that share their ids follow it.
    for (const [literal, its] of [...own].sort(([, one], [, other]) => other.length - one.length)) {
      const rest = its.filter((it) => !met.has(it));
      const why = rest.length > 0 && add(literal, key, rest);
      if (why) leave(rest, why);
    }
  }

  for (const [literal, { entries, splices, cases: own }] of additions) {
    // In the order of the operation's fields.
    const sorted = own.toSorted((one, other) => Number(order.get(one)) - Number(order.get(other)));
    const keys = [...new Set(sorted.map((it) => (it as Addition).key))];
    const ranks = new Map(keys.map((key, index) => [key, index]));
    entries.sort(([one], [other]) => Number(ranks.get(one)) - Number(ranks.get(other)));
    const added = entries.length > 0 ? addTo(literal, entries) : [];
    edit(
      literal,
      literal,
      sorted,
      `added ${keys.length > 5 ? few(keys, 4, String).join(', ') : listOf(keys)}`,
      [...splices, ...added],
    );
  }
  return { edits, left };
}

const statesIdentity = ({ properties }: Literal) =>
  properties.some(
    (it) => it.type === 'ObjectProperty' && /^(_?id|__typename)$/.test(keyOf(it.key) ?? ''),
  );

/** Whether they are two items of one list, or different objects of one test. */
function makesSeveral(cases: readonly Case[]): boolean {
  const contents = new Map<string, string>();
  const routes = new Map<Traced, Set<string>>();
  return cases.some(({ reply, spot, subject }) => {
    const content = canonical(spot.actual);
    const seen = obtain(routes, reply, () => new Set());
    return (
      obtain(contents, testKey(reply.served.test), () => content) !== content ||
      seen.size === seen.add(subject).size
    );
  });
}
