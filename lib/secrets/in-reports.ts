// A report is kept and passed around, so it also hides whatever has a secret's name.
import { visit } from '../documents/graphql';
import type { ParsedDocument } from '../documents/parse';
import { quote, show } from '../messages/show';
import { isBytes, isRegExp } from '../values/kinds';
import { memoize } from '../values/memo';
import { isDistinct, isSecretKey } from './credentials';
import { echoRemover } from './echoes';
import { HIDDEN } from './in-logs';

/** Where the secrets of a call, and of the mocks that it is compared with, may be. */
export interface Holders {
  credentials: readonly string[];
  documents: readonly ParsedDocument[];
  values: unknown;
  /** The text of a document that could not be parsed. */
  unparsed?: string | undefined;
}

/** The variables and aliases that stand for a secret's name, and the secrets written in the text. */
const secretsOfDocument = memoize(({ ast }: ParsedDocument) => {
  const names = new Set<string>();
  const written: string[] = [];
  const note = ({ value }: { value: string }) => {
    written.push(value);
  };
  const literals = { StringValue: note, IntValue: note, FloatValue: note, EnumValue: note };
  const collect = (name: string, value: Parameters<typeof visit>[0]) => {
    if (!isSecretKey(name) && !names.has(name)) return;
    visit(value, { ...literals, Variable: (it) => void names.add(it.name.value) });
  };
  visit(ast, {
    Argument: ({ name, value }) => collect(name.value, value),
    ObjectField: ({ name, value }) => collect(name.value, value),
    Field({ name, alias }) {
      if (alias && isSecretKey(name.value)) names.add(alias.value);
    },
  });
  visit(ast, {
    VariableDefinition: ({ variable, defaultValue }) =>
      defaultValue && collect(variable.name.value, defaultValue),
  });
  return { names, written };
});

/** Makes a function that takes the secrets out of a text. */
export function hider(holders: Holders): (text: string) => string {
  const { credentials, documents, values, unparsed = '' } = holders;
  const inDocuments = [...new Set(documents)].map(secretsOfDocument);
  const names = new Set(inDocuments.flatMap((it) => [...it.names]));
  const isSecretName = (name: string) => names.has(name) || isSecretKey(name);
  const secrets = new Set([...credentials, ...inDocuments.flatMap((it) => it.written)]);
  const patterns = new Set<string>();
  const seen = [new Set<object>(), new Set<object>()] as const;

  function collect(value: unknown, isSecret: boolean): void {
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') {
      if (isSecret) secrets.add(String(value));
    } else if (isRegExp(value)) {
      if (isSecret) patterns.add(String(value));
    } else if (typeof value === 'object' && value !== null && !isBytes(value)) {
      const visited = seen[isSecret ? 1 : 0];
      if (visited.size === visited.add(value).size) return;
      for (const [key, item] of Object.entries(value)) {
        if (key !== '__typename') collect(item, isSecret || isSecretName(key));
      }
    }
  }
  collect(values, false);
  // Where a secret ends is not known in a document that does not parse, so all the rest goes too.
  const written = [...unparsed.matchAll(afterName)].filter(([, name = '']) => isSecretName(name));
  const start = written[0] ? written[0].index + String(written[0][1]).length : unparsed.length;
  collect(
    [written.map(([, , text, number]) => text ?? number), unparsed.slice(start).match(/\w+/g)],
    true,
  );
  const cut = (text: string) =>
    written.length === 0
      ? text
      : text.replaceAll(show(unparsed, 200), () =>
          show(`${unparsed.slice(0, start)} ${HIDDEN}`, 200),
        );
  secrets.delete('');

  const withoutEchoes = echoRemover(
    new Set([...patterns, ...[...secrets].filter(isDistinct)]),
    HIDDEN,
  );
  return (text) => {
    const hidden = hideByName(
      hideByValue(cut(text).replace(quotedJson, ''), secrets),
      isSecretName,
    );
    return withoutEchoes(hideByPath(hidden, isSecretName)) as string;
  };
}

/** With or without the colon, whose lack may be the syntax error. */
const afterName = /\b(\w+)\s*:?\s*(?:"+((?:[^"\\\n]|\\.)*)|\b(\d[\d.]*))/g;

/** The part of a body that `JSON.parse` quotes in its error. It may start inside any value. */
const quotedJson = /, (?:\.{3})?"[^]*"(?:\.{3})? is not valid JSON/g;

/** A value as `show` or graphql writes it: a string, which may have been cut, or a number. */
const shownValues =
  /"((?:[^"\\\n]|\\.)*)"|(?<=^|(?:[:,]|expected|found|got|is|not|value|with|default) |\[)-?\d[\d.]*\b/g;

function hideByValue(text: string, secrets: ReadonlySet<string>): string {
  if (secrets.size === 0) return text;
  const spelt = Array.from(secrets, (it) => quote(it).slice(1, -1));
  return text.replace(shownValues, (whole, quoted?: string) => {
    if (quoted === undefined) return secrets.has(whole) ? HIDDEN : whole;
    const part = quoted.replace(/^…|…$/g, '');
    // A cut may fall inside a secret that a longer text holds.
    const holdsPart = (it: string) =>
      it.includes(part) || part.includes(it.slice(0, 6)) || part.includes(it.slice(-6));
    return spelt.some((it) => (part === quoted ? it === part : holdsPart(it)))
      ? `"${HIDDEN}"`
      : whole;
  });
}

/** A block string, a string (also inside another), a number or a pattern. Any may be cut short. */
const literal =
  /"""[^]*?(?:"""|…|$)|\\"(?:[^\\\n…]|\\[^"])*(?:\\")?|"(?:[^"\\\n…]|\\.)*"?|(?<![\w$])-?\d[\w.]*|\/(?:[^/\\\n]|\\.)+\/[a-z]*/;
const tokens = new RegExp(`${literal.source}|\\[hidden]|[[\\]{}…]`, 'g');

/** For a document that is shown as text, perhaps cut short, or one that could not be parsed. */
function hideByName(text: string, isSecretName: (name: string) => boolean): string {
  const names = /\b(\w+)(?:\\?")?\s*:\s*(?=\\?"|[-\d/[{])/g;
  let [hidden, copied] = ['', 0];
  for (let name = names.exec(text); name; name = names.exec(text)) {
    if (!isSecretName(name[1] as string)) continue;
    tokens.lastIndex = names.lastIndex;
    let depth = 0;
    do {
      const token = tokens.exec(text);
      if (!token || token[0] === '…') break;
      if ('[{'.includes(token[0])) depth++;
      else if (']}'.includes(token[0])) depth--;
      else if (token[0] !== HIDDEN) {
        hidden += `${text.slice(copied, token.index)}"${HIDDEN}"`;
        copied = tokens.lastIndex;
      }
      names.lastIndex = tokens.lastIndex;
    } while (depth > 0);
  }
  return hidden + text.slice(copied);
}

const atPath = /([\w$]+(?:\.[\w$]+|\[\d+])+): (.*)/g;
const refused = new RegExp(
  `(?<=\\bnot )(?:${literal.source})|"(?:[^"\\\\]|\\\\.)*"(?= is not)`,
  'g',
);

/** For a value that only an error's text still has, as in `data.token: Int takes …, not "abc"`. */
const hideByPath = (text: string, isSecretName: (name: string) => boolean) =>
  text.replace(atPath, (whole, path: string, rest: string) =>
    path.split(/\W+/).some(isSecretName)
      ? `${path}: ${rest.replace(refused, `"${HIDDEN}"`)}`
      : whole,
  );
