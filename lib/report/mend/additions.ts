// Which literal gets each missing key, and with which value.
import { few, listOf } from '../../messages/show';
import { canonical } from '../../values/json';
import { obtain } from '../../values/memo';
import { keyOf, type Literal, type Node, parentOf, unwrapped } from '../sources/syntax';
import { testKey } from '../tally';
import type { Case, Draft } from './draft';
import { Conflict, type Ids, isId, leastValue } from './least-value';
import { addTo, type Entries, replaceValue, type Splice } from './splices';

type Addition = Case<'add' | 'state'>;

export class Additions {
  readonly #byLiteral = new Map<
    Literal,
    { entries: Entries; splices: Splice[]; cases: Addition[] }
  >();

  /** `renamed` are the keys that other edits give to each literal. */
  constructor(
    readonly draft: Draft,
    readonly ids: Ids,
    readonly renamed: Map<Node, Set<string>>,
  ) {}

  plan(): void {
    const all = this.draft.casesOf('add', 'state');
    const byKey = new Map<string, Addition[]>();
    for (const it of all) obtain(byKey, it.key, () => []).push(it);
    for (const [key, cases] of byKey) {
      const isWritten = ({ spot }: Addition) => spot.propertiesFor(key).length > 0;
      this.#replaceUndefined(key, cases.filter(isWritten));
      this.#addKey(
        key,
        cases.filter((it) => !isWritten(it)),
      );
    }

    // In the order of the operations' fields.
    const ranks = new Map(all.map((it, index) => [it, index]));
    for (const [node, { entries, splices, cases }] of this.#byLiteral) {
      cases.sort((one, other) => Number(ranks.get(one)) - Number(ranks.get(other)));
      const keys = [...new Set(cases.map(({ key }) => key))];
      const values = new Map(entries);
      const sorted = keys.flatMap((key): Entries =>
        values.has(key) ? [[key, values.get(key)]] : [],
      );
      const what = `added ${keys.length > 5 ? few(keys, 4, String).join(', ') : listOf(keys)}`;
      this.draft.edit({ node, cases, what, splices: [...splices, ...addTo(node, sorted)] });
    }
  }

  #replaceUndefined(key: string, all: Addition[]): void {
    const { draft } = this;
    for (const [property, cases] of draft.byNode(all, (it) => it.spot.propertiesFor(key))) {
      const value = property.type === 'ObjectProperty' ? property.value : property;
      const bare = unwrapped(value);
      const why =
        bare.type === 'Identifier' && bare.name === 'undefined'
          ? this.#add(parentOf(property) as Literal, key, cases, value)
          : `The ${key} at ${draft.placeOf(property)} is computed, and comes out as undefined or a function.`;
      if (why) draft.leave(cases, why);
    }
  }

  #addKey(key: string, all: Addition[]): void {
    const own = this.draft.byNode(all, (it) => it.spot.literals);
    // A constant that is spread gets the key once for all, if it is a whole object of the same kind.
    const byBase = new Map<Literal, Addition[]>();
    for (const it of [...own.values()].flat()) {
      const [made, other] = it.spot.made;
      const base = made?.spreads.find(
        ({ literal, isConstant }) => isConstant && (own.has(literal) || statesIdentity(literal)),
      );
      if (base && !other) obtain(byBase, base.literal, () => []).push(it);
    }
    const met = new Set<Addition>();
    for (const [base, derived] of byBase) {
      const cases = [...(own.get(base) ?? []), ...derived].filter((it) => !met.has(it));
      if (!this.#add(base, key, cases)) for (const it of cases) met.add(it);
    }

    // A factory goes first, since the objects that share an id with one of its own follow it.
    for (const [literal, its] of [...own].sort(([, one], [, other]) => other.length - one.length)) {
      const cases = its.filter((it) => !met.has(it));
      const why = cases.length > 0 && this.#add(literal, key, cases);
      if (why) this.draft.leave(cases, why);
    }
  }

  /** Gives the reason if it cannot. `old` is the `undefined` that the key has. */
  #add(literal: Literal, key: string, cases: Addition[], old?: Node): string | undefined {
    const why = this.draft.whyNot(literal) ?? this.#conflictIn(literal, key, cases);
    const [first] = cases;
    if (why !== undefined || !first) return why;
    let value;
    try {
      const wants = cases.flatMap((it) => (it.action === 'add' ? it.want : []));
      value = first.action === 'state' ? first.value : leastValue(wants, this.ids);
    } catch (error) {
      if (error instanceof Conflict) return error.message;
      throw error;
    }
    const to = obtain(this.#byLiteral, literal, () => ({ entries: [], splices: [], cases: [] }));
    if (old) to.splices.push(replaceValue(old, literal, value));
    else to.entries.push([key, value]);
    for (const it of cases) to.cases.push(it);
    return undefined;
  }

  #conflictIn(literal: Literal, key: string, cases: readonly Addition[]): string | undefined {
    const { uses, placeOf } = this.draft;
    const spreads = uses.of(literal).flatMap(({ spot }) => spot.made.flatMap((it) => it.spreads));
    const wouldReplace = spreads.some((it) => it.literal === literal && it.earlier.includes(key));
    if (wouldReplace || this.renamed.get(literal)?.has(key))
      return `A new ${key} at ${placeOf(literal)} would replace one that is there in another use.`;
    if (new Set(cases.map((it) => it.action === 'state' && it.value)).size > 1)
      return `${placeOf(literal)} is used as objects of different types.`;
    const needsId = (it: Addition) =>
      it.action === 'add' && isId(it.want.field) && it.want.typed?.shape.required;
    return cases.some(needsId) && areSeveral(cases)
      ? `${placeOf(literal)} makes several objects, and each needs an id of its own.`
      : undefined;
  }
}

const statesIdentity = ({ properties }: Literal) =>
  properties.some(
    (it) => it.type === 'ObjectProperty' && /^(_?id|__typename)$/.test(keyOf(it.key) ?? ''),
  );

/** Whether they are two items of one list, or different objects of one test. */
function areSeveral(cases: readonly Addition[]): boolean {
  const contents = new Map<string, string>();
  const routes = new Map<object, Set<string>>();
  return cases.some(({ reply, spot, subject }) => {
    const content = canonical(spot.actual);
    const first = obtain(contents, testKey(reply.served.test), () => content);
    const seen = obtain(routes, reply, () => new Set());
    return first !== content || seen.size === seen.add(subject).size;
  });
}
