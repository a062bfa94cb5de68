import type { Diagnosis } from '../explain/diagnosis';
import { tellMiss } from '../explain/miss';
import { indent } from '../messages/show';
import type { PendingOperation } from '../mocks/pending-operation';
import { hideSecrets } from '../secrets/in-logs';
import type { Dictionary } from '../values/kinds';

/** A miss in another library's terms. `paste` makes its handler or interceptor from whole data. */
export function explainIn(
  pending: PendingOperation,
  diagnosis: Diagnosis,
  paste: (data: string) => string,
) {
  const { state, operation, request } = pending;
  const variables = hideSecrets(pending.variables, request) as Dictionary;
  const [own] = state.registry.aimedAt(operation, pending.variables);
  const ofOwn =
    own && `The mock at ${own.site()} answers only if attach() or setup() is given this URL.`;
  const details = [...diagnosis.details, ...(ofOwn ? [ofOwn] : [])];
  const cure = (data: string) => `add:\n\n${indent(paste(data))}`;
  return tellMiss(pending, { ...diagnosis, details }, { operation, variables }, cure);
}
