import type { Diagnosis } from '../explain/diagnosis';
import type * as misses from '../explain/miss';
import { indent, shorten } from '../messages/show';
import type { Responder } from '../mocks/mock';
import type { PendingOperation } from '../mocks/pending-operation';
import { platform } from '../platform';
import { runningTest } from '../platform/running-test';
import { hideSecrets } from '../secrets/in-logs';
import type { Dictionary } from '../values/kinds';
import { obtain } from '../values/memo';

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
  const { tellMiss } = require('../explain/miss') as typeof misses;
  return tellMiss(pending, { ...diagnosis, details }, { operation, variables }, cure);
}

/** For a handler or an interceptor whose own place is not known. */
export function testsPlace(otherwise = 'an unknown place'): string {
  const { file, title } = runningTest() ?? {};
  return file ? `${platform.userFile(file) ?? file}, "${String(title)}"` : otherwise;
}

const responders = new WeakMap<object, Map<string, Responder>>();

/** One for each operation that a handler or an interceptor answers, so that it is warned of once. */
export function responderOf(
  handler: object,
  noun: string,
  { operation: { name } }: PendingOperation,
  site: () => string,
  variant = '',
): Responder {
  const subject = name ? `"${shorten(name, 80)}"` : 'an anonymous operation';
  return obtain(
    obtain(responders, handler, () => new Map()),
    subject + variant,
    () => ({
      config: {},
      isWatched: true,
      describe: () => `${noun} for ${subject} (${site()})`,
    }),
  );
}
