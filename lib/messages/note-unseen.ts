import { platform } from '../platform';

/** Tells `querymock report` that a check broke, as when a test has stubbed what it needs. */
export function noteUnseen(error: unknown): void {
  platform.observer?.broke(error);
}
