import { followPath, pathOfError } from '../../documents/error-path';
import { scopeOf } from '../../documents/selection';
import type { Incoming } from '../../protocol/operation';
import { isArray, isObject } from '../../values/kinds';
import { selectedOf } from '../selected';
import { type Answer, bodyOf, withBody } from './answer';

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
  const body = bodyOf(answer);
  if (selectsAsMuch && !(isObject(body) && body.data)) return answer;
  if (!isObject(body) || body.data === undefined) return undefined;
  const [sets, scope] = [[operation.node.selectionSet], scopeOf(operation, variables)];
  const { data, isComplete } = selectedOf(body.data, sets, scope);
  if (!isComplete) return undefined;

  const errors = [];
  for (const error of isArray(body.errors) ? body.errors : []) {
    const path = pathOfError(error);
    if (!path && data === null) return undefined;
    const { value, isLeftOut } = followPath(path ?? [], data, { sets, scope });
    if (!isLeftOut) errors.push(error);
    // A field that is now left out took its parents with it.
    else if (value === null) return undefined;
  }
  return withBody(answer, { ...body, data, errors: errors.length > 0 ? errors : undefined });
}
