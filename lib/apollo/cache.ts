// What a link can learn of its client's cache.
import { harmlessly } from '../messages/harmlessly';
import type { Dictionary } from '../values/kinds';
import type { Cache, LinkOperation } from './installed';
import type { Loss, Matches } from './lost-fragments';
import { lostFragments, operationIn } from './stateless';

/** By cache, and then by operation name. */
const waiting = new WeakMap<Cache, Map<string | undefined, () => void>>();

/** Tells of the fragments whose fields the cache drops from this result. */
export function watchCache(
  operation: LinkOperation,
  { data }: Dictionary,
  onLoss: (losses: Loss[], cache: Cache) => void,
): void {
  const { query, variables = {} } = operation;
  const cache = operation.client?.cache ?? operation.getContext?.().cache;
  const { policies } = cache ?? {};
  if (!cache || !policies) return;
  const matches: Matches = ({ typeCondition: value, selectionSet }, object) => {
    const fragment = { typeCondition: { name: { value } }, selectionSet };
    return policies.fragmentMatches(fragment, object.__typename, object, variables);
  };
  const losses = lostFragments(operationIn(query), variables, data, matches);
  if (losses.length > 0) whenWritten(cache, operationIn(query).name, () => onLoss(losses, cache));
}

/** A link is not told the fetch policy, and with `no-cache` nothing is lost. Only a write shows which. */
function whenWritten(cache: Cache, name: string | undefined, then: () => void): void {
  let byName = waiting.get(cache);
  if (!byName) {
    // The test's own spy must stay in place.
    if (Object.hasOwn(cache, 'write')) return then();
    const tasks = (byName = new Map<string | undefined, () => void>());
    waiting.set(cache, tasks);
    const write: Cache['write'] = (options) => {
      harmlessly(() => {
        const written = operationIn(options.query).name;
        tasks.get(written)?.();
        tasks.delete(written);
      });
      return (Object.getPrototypeOf(cache) as Cache).write.call(cache, options);
    };
    Object.defineProperty(cache, 'write', { value: write, configurable: true, writable: true });
  }
  byName.set(name, then);
}
