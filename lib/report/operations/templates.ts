// Finds the GraphQL in JavaScript and TypeScript. It reads only as much of the language as tells
// code from comments, strings and regular expressions, so that no dialect of it is refused.

export interface Template {
  /** With `HOLE` for each `${…}`. */
  text: string;
  offset: number;
  /** A tag, a call or a comment says that it is GraphQL. Any other only starts as a document does. */
  isMarked: boolean;
}

export const HOLE = '\uE000';

const tokens = new RegExp(
  [
    // Not after a letter or a colon, where it is a glob or a URL in the text of JSX.
    /(?<![\w:])\/\/.*|(?<![\w*])\/\*[^]*?\*\//,
    /(?<!\w)(?<string>'(?:[^'\\\n]|\\[^])*'|"(?:[^"\\\n]|\\[^])*")/,
    /\/(?<=(?:[=(,:[!&|?;]|=>|\breturn)\s{0,80}\/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//,
    /[`{}]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** What comes before a document: a tag or a call, with any type arguments, or the usual comment. */
const opening =
  /(?:(?<![\w$])(?:gql|graphql)(?:\.experimental)?\s*(?:<[^`;]*>\s*)?(?:\(\s*(?:\/\/.*\n\s*)*)?|\/\*\s*GraphQL\s*\*\/\s*)$/i;
const definition = /^\s*(?:query|mutation|subscription|fragment)\b/;
const namedDefinition =
  /^(?:[\s\uE000]|#.*\n)*(?:query|mutation|subscription|fragment)\s+[A-Za-z_]/;
const LONGEST_OPENING = 300;

const escapes: Record<string, string | undefined> = { n: '\n', r: '\n', t: ' ', '\n': '' };
const unescaped = (text: string) => text.replace(/\\([^])/g, (_, it: string) => escapes[it] ?? it);

export function templatesIn(source: string): Template[] {
  const found: Template[] = [];

  function note(text: string, offset: number, isTemplate: boolean): void {
    // Without a selection it is some other argument, such as a URL.
    if (!text.includes('{')) return;
    const before = source.slice(Math.max(0, offset - LONGEST_OPENING), offset);
    const isMarked = opening.test(before) || (isTemplate && /^\s*#\s*graphql\b/i.test(text));
    const isUntagged = isTemplate && !/[\w$]$(?<!\breturn)/.test(before);
    if (isMarked || (isUntagged && namedDefinition.test(unescaped(text))))
      found.push({ text: unescaped(text), offset, isMarked });
  }

  /** Gives the position after the brace that ends a `${…}`, or else the end. */
  function readCode(start: number, isInHole: boolean): number {
    for (let position = start, depth = 0; ;) {
      tokens.lastIndex = position;
      const match = tokens.exec(source);
      if (!match) return source.length;
      const [token] = match;
      position = match.index + token.length;
      if (token === '`') position = readTemplate(match.index);
      else if (token === '{') depth++;
      else if (token === '}' && depth-- === 0 && isInHole) return position;
      else if (match.groups?.string) note(token.slice(1, -1), match.index, false);
    }
  }

  function readTemplate(start: number): number {
    const stops = /\\[^]|`|\$\{/g;
    let text = '';
    let from = (stops.lastIndex = start + 1);
    for (let stop = stops.exec(source); stop; stop = stops.exec(source)) {
      if (stop[0].startsWith('\\')) continue;
      text += source.slice(from, stop.index);
      if (stop[0] === '`') {
        // This one opens a document, so the first stood alone, as in the text of JSX.
        const after = source.slice(stops.lastIndex, stops.lastIndex + LONGEST_OPENING);
        if (definition.test(after) && opening.test(text.slice(-LONGEST_OPENING))) break;
        note(text, start, true);
        return stops.lastIndex;
      }
      text += HOLE;
      from = stops.lastIndex = readCode(stops.lastIndex, true);
    }
    return start + 1;
  }

  readCode(0, false);
  return found;
}

/** The `<script>` blocks of a Vue or Svelte file. Its markup may hold a query in an attribute too. */
export function templatesInComponent(source: string): Template[] {
  const parts = /<!--[^]*?-->|(<script\b[^]*?<\/script>)|\b(?:gql|graphql)\s*\(?`[^`]*`/g;
  return [...source.matchAll(parts)].flatMap(({ 0: part, index }) =>
    part.startsWith('<!--')
      ? []
      : templatesIn(part).map((it) => ({ ...it, offset: index + it.offset })),
  );
}
