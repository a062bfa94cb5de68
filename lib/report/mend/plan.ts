// From needs to edits. Whatever is not certain is left, with its reason.
import { isCheckable } from '../../explain/fixtures/check-data';
import { type Dictionary, read } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { dataOf } from '../sources/locate';
import type { Spot } from '../sources/spot';
import { type Literal, type Node, parentOf } from '../sources/syntax';
import { Additions } from './additions';
import { COMPUTED, Draft, type Guard } from './draft';
import { Ids } from './least-value';
import { rename, respell, unwrap } from './splices';
import type { Trace } from './trace';
import type { Use } from './uses';

export type Plan = Pick<Draft, 'edits' | 'left'>;

export function plan(trace: Trace, guard: Guard): Plan {
  const draft = new Draft(trace, guard);
  const ids = new Ids();
  for (const { served } of trace.replies) ids.avoid(dataOf(served));
  for (const it of draft.casesOf('leave')) if (it.why) draft.leave([it], it.why);
  planUnwrapping(draft);
  planRespelling(draft);
  new Additions(draft, ids, planRenaming(draft)).plan();
  return draft;
}

/** Those in checked replies, in which nothing is wrong with it. */
function soundUses({ uses }: Draft, node: Node, faulty: readonly Spot[]): Use[] {
  const own = new Set(faulty);
  return uses
    .of(node)
    .filter(({ spot, reply }) => !own.has(spot) && isCheckable(reply.served.body));
}

function planUnwrapping(draft: Draft): void {
  for (const [node, cases] of draft.byNode(draft.casesOf('unwrap'), (it) => it.spot.literals)) {
    const [property, other] = node.properties;
    const splices = property?.type === 'ObjectProperty' && !other && unwrap(node, property.value);
    const spots = cases.map(({ spot }) => spot);
    if (draft.uses.dataRead.has(property as Node) || soundUses(draft, node, spots).length > 0)
      draft.leave(cases, `${draft.placeOf(node)} is also used as it is.`);
    else if (splices) draft.edit({ node, cases, splices, what: 'unwrapped data' });
    else draft.leave(cases, `${draft.placeOf(node)} holds more than its "data".`);
  }
}

function planRespelling(draft: Draft): void {
  for (const [node, cases] of draft.byNode(draft.casesOf('respell'), (it) => it.token.tokens)) {
    const [{ value, token }] = cases;
    const tokens = cases.map((it) => it.token);
    // Without a schema, a misspelt value passes wherever no fragment depends on it.
    const isRight = soundUses(draft, node, tokens).some(({ reply }) => reply.fake);
    const what = `changed ${String(token.actual)} to ${value}`;
    if (isRight || cases.some((it) => it.value !== value))
      draft.leave(cases, `${draft.placeOf(node)} is used in places that need different values.`);
    else draft.edit({ node, cases, what, splices: [respell(node, value)] });
  }
}

/** Returns the keys that it gives to each literal. */
function planRenaming(draft: Draft): Map<Node, Set<string>> {
  const renamed = new Map<Node, Set<string>>();
  const byProperty = draft.byNode(draft.casesOf('rename'), (it) => it.spot.propertiesFor(it.from));
  for (const [property, cases] of byProperty) {
    const [{ key, from }] = cases;
    const literal = parentOf(property) as Literal;
    const keys = obtain(renamed, literal, () => new Set());
    const hasKey = ({ spot }: Use) => read(spot.actual as Dictionary, key) !== undefined;
    const isTaken = keys.has(key) || draft.uses.of(literal).some(hasKey);
    if (property.computed || cases.some(({ spot }) => spot.propertiesFor(key).length > 0))
      draft.leave(cases, COMPUTED);
    else if (isTaken || cases.some((it) => it.key !== key))
      draft.leave(cases, `${draft.placeOf(property)} is used in places that need different keys.`);
    else {
      const splices = [rename(property, literal, key)];
      draft.edit(
        { node: property.key, cases, splices, what: `renamed ${from} to ${key}` },
        literal,
      );
      keys.add(key);
    }
  }
  return renamed;
}
