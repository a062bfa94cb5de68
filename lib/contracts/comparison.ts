import { type Comparison } from '../messages/assertion';
import { showDifference } from '../messages/show';
import { pickHeaders } from '../calls/headers';
import { mediaType } from '../http/bodies';
import { isCredential } from '../secrets/credentials';

/** How a request or a response departs from a contract. */
export interface Findings extends Comparison {
  /** One for each difference, starting with its path. */
  lines: string[];
}

/** Only the headers that the contract names. A content type counts without its parameters. */
export function compareHeaders(
  wanted: Record<string, string> = {},
  all: Record<string, string>,
): Findings {
  const names = Object.keys(wanted);
  const expected: Record<string, unknown> = { ...wanted };
  const actual = pickHeaders(all, names);
  const lines: string[] = [];
  for (const name of names) {
    const [want, got] = [wanted[name], actual[name]];
    const same = name === 'content-type' ? mediaType(want) === mediaType(got) : want === got;
    if (same) actual[name] = want;
    // Failures end up in CI logs.
    if (isCredential(name)) {
      expected[name] = '[hidden]';
      actual[name] &&= same ? '[hidden]' : '[hidden, different]';
    }
    if (!same)
      lines.push(
        showDifference({ path: ['headers', name], expected: expected[name], actual: actual[name] }),
      );
  }
  return { lines, expected, actual };
}
