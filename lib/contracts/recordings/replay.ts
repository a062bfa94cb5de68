import type { SelectionSetNode } from 'graphql';
import {
  collectFields,
  type Fragment,
  type Scope,
  scopeOf,
  subSelections,
} from '../../documents/selection';
import type { ServiceReply } from '../../protocol/http';
import type { Incoming } from '../../protocol/operation';
import { toReplyHeaders } from '../../protocol/reply-headers';
import { parseJsonOrText } from '../../values/json';
import { type Dictionary, isArray, isObject, read } from '../../values/kinds';
import type { Contract } from '../contract';

export type Answer = Contract['response'];

export function replyFrom({ statusCode, headers, body: given }: Answer): ServiceReply {
  const body = parsed(given);
  const text = typeof body === 'string' ? body : body === undefined ? '' : JSON.stringify(body);
  return { status: statusCode, headers: toReplyHeaders(headers), text };
}

const parsed = (body: unknown) => (typeof body === 'string' ? parseJsonOrText(body) : body);

/**
 * The answer to a wider query, with only what this one selects. Nothing if the service would not
 * answer so: a field is lacking, or what failed may be a field that this query leaves out.
 * `selectsAsMuch`: it leaves none out, so a failure of the whole request holds for it too.
 */
export function narrowed(
  answer: Answer,
  { operation, variables }: Incoming,
  selectsAsMuch: boolean,
): Answer | undefined {
  const body = parsed(answer.body);
  if (selectsAsMuch && !(isObject(body) && body.data)) return answer;
  if (!isObject(body) || body.data === undefined) return undefined;
  const scope = scopeOf(operation, variables);
  const root = [operation.node.selectionSet];
  const data = selectedOf(body.data, root, scope);
  if (data === undefined) return undefined;

  const given = isArray(body.errors) ? body.errors : [];
  const bearings = given.map((error) => bearingOf(error, data, root, scope));
  if (bearings.includes('spoils')) return undefined;
  const errors = given.filter((_, index) => bearings[index] === 'holds');
  return { ...answer, body: { ...body, data, errors: errors.length > 0 ? errors : undefined } };
}

/** Nothing if the data lacks a field that is surely selected. */
function selectedOf(data: unknown, root: SelectionSetNode[], scope: Scope): unknown {
  const objectTypes = typenamesIn(data, new Set());
  const gaps: string[] = [];

  function select(value: unknown, sets: SelectionSetNode[], sureSets: SelectionSetNode[]): unknown {
    if (isArray(value)) return value.map((item) => select(item, sets, sureSets));
    if (!isObject(value) || sets.length === 0) return value;
    const isOwn = ({ typeCondition: type }: Fragment) => !type || type === value.__typename;
    // Any other name may be that of an interface.
    const mayApply = (it: Fragment) =>
      isOwn(it) || !value.__typename || !objectTypes.has(it.typeCondition);
    const sure = collectFields(sureSets, { ...scope, enter: isOwn });
    gaps.push(...[...sure.keys()].filter((key) => !Object.hasOwn(value, key)));
    const entries = [...collectFields(sets, { ...scope, enter: mayApply })]
      .filter(([key]) => Object.hasOwn(value, key))
      .map(([key, nodes]) => [
        key,
        select(value[key], subSelections(nodes), subSelections(sure.get(key) ?? [])),
      ]);
    return Object.fromEntries(entries);
  }

  const selected = select(data, root, root);
  return gaps.length > 0 ? undefined : selected;
}

/** An error in a field that is left out is `dropped`, unless that field took its parents with it. */
function bearingOf(
  error: unknown,
  data: unknown,
  root: SelectionSetNode[],
  scope: Scope,
): 'holds' | 'dropped' | 'spoils' {
  if (!isObject(error) || !isArray(error.path)) return data === null ? 'spoils' : 'holds';
  let [here, sets] = [data, root];
  for (const key of error.path.map(String)) {
    if (!/^\d/.test(key)) {
      const nodes = collectFields(sets, scope).get(key);
      if (!nodes || (isObject(here) && !Object.hasOwn(here, key)))
        return here === null ? 'spoils' : 'dropped';
      sets = subSelections(nodes);
    }
    here = here ? read(here as Dictionary, key) : null;
  }
  return 'holds';
}

function typenamesIn(value: unknown, found: Set<unknown>): Set<unknown> {
  if (typeof value !== 'object' || value === null) return found;
  found.add((value as Dictionary).__typename);
  for (const item of Object.values(value)) typenamesIn(item, found);
  return found;
}
