import type { Site } from '../messages/call-site';
import { shorten } from '../messages/show';
import type { Responder } from '../mocks/mock';
import type { PendingOperation } from '../mocks/pending-operation';
import { platform } from '../platform';
import { runningTest } from '../platform/running-test';
import { obtain } from '../values/memo';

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
  site: Site,
  variant = '',
): Responder {
  const subject = name ? `"${shorten(name, 80)}"` : 'an anonymous operation';
  return obtain(
    obtain(responders, handler, () => new Map()),
    subject + variant,
    () => ({
      config: {},
      isWatched: true,
      site,
      describe: () => `${noun} for ${subject} (${site()})`,
    }),
  );
}
