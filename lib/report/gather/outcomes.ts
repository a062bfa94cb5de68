import type { Events, Outcome, Parts, Result } from '../../protocol/outcome';
import type { Named, OutcomeName } from '../report';
import type { Write } from './write-journal';

/** Notes a call, and how it ends. One that never does stays pending. */
export function followCall(operation: Named, outcome: Promise<Outcome>, write: Write): void {
  write(['sent', operation]);
  const seen = new Set<OutcomeName | null>();
  function note(name: OutcomeName | null): void {
    if (seen.size === 0) write(['settled', operation, name]);
    else if (name && !seen.has(name)) write(['also', operation, name]);
    seen.add(name);
  }

  outcome.then(
    (it) => {
      if (it.kind === 'result') note(outcomeOf(it));
      else if (it.kind === 'events' || it.kind === 'parts') followStream(it, note);
      // A miss, a broken mock or an invalid operation tests none of the outcomes.
      else note(null);
    },
    () => note('failed'),
  );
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
function followStream(stream: Events | Parts, note: (name: OutcomeName | null) => void): void {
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
