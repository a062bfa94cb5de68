import type { Events, Outcome, Parts, Result } from '../../protocol/outcome';
import type { Named, OutcomeName } from '../report';
import type { Write } from './write-journal';

/** Takes `null` for a miss, a broken mock or an invalid operation, which test none of the outcomes. */
export type Note = (name: OutcomeName | null) => void;

/** Notes a call, and gives what notes how it ends. One that never does stays pending. */
export function beginCall(operation: Named, write: Write): Note {
  write(['sent', operation]);
  const seen = new Set<OutcomeName | null>();
  return (name) => {
    if (seen.size === 0) write(['settled', operation, name]);
    else if (name && !seen.has(name)) write(['also', operation, name]);
    seen.add(name);
  };
}

export function follow(outcome: Outcome | Promise<Outcome> | undefined, note: Note): void {
  if (!outcome) note('failed');
  else if ('then' in outcome) {
    outcome.then((it) => follow(it, note)).catch(() => note('failed'));
  } else if (outcome.kind === 'result') note(outcomeOf(outcome));
  else if (outcome.kind === 'events' || outcome.kind === 'parts') followStream(outcome, note);
  else note(null);
}

function outcomeOf({ status, body }: Result): OutcomeName {
  if (status >= 300) return 'failed';
  const text = typeof body === 'string' ? body : Buffer.from(body).toString();
  // Most replies need no parsing.
  if (text.startsWith('{') && !text.includes('"errors"')) return 'data';
  try {
    return hasErrors(JSON.parse(text)) ? 'errors' : 'data';
  } catch {
    return 'failed';
  }
}

function hasErrors(result: unknown): boolean {
  const { errors, incremental, completed } = Object(result) as Record<string, unknown>;
  if (Array.isArray(errors) ? errors.length > 0 : errors) return true;
  return [incremental, completed].some((parts) => Array.isArray(parts) && parts.some(hasErrors));
}

/** Each event of a subscription is an outcome. The parts of a deferred reply are one, at their end. */
function followStream(stream: Events | Parts, note: Note): void {
  const { feed, kind } = stream;
  let whole: OutcomeName = 'data';
  stream.feed = (sink) =>
    feed({
      next(result) {
        if (kind === 'events') note(hasErrors(result) ? 'errors' : 'data');
        else if (hasErrors(result)) whole = 'errors';
        sink.next(result);
      },
      end() {
        if (kind === 'parts') note(whole);
        sink.end();
      },
      fail(error) {
        note('failed');
        sink.fail(error);
      },
    });
}
