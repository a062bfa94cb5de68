// A report is kept and passed around, so it hides more than the test's own output does.
import { credentialsIn, isDistinct, isSecretKey } from '../../contracts/credentials';
import { echoRemover } from '../../contracts/echoes';
import { visit } from '../../documents/graphql';
import type { ParsedDocument } from '../../documents/parse';
import { HIDDEN } from '../../explain/secrets';
import { quote } from '../../messages/show';
import type { Incoming } from '../../protocol/operation';
import { isBytes } from '../../values/kinds';
import { memoize } from '../../values/memo';

/** The variables and aliases that stand for a secret's name, and the secrets written in the text. */
const secretsOfDocument = memoize(({ ast }: ParsedDocument) => {
  const names = new Set<string>();
  const written: string[] = [];
  const note = ({ value }: { value: string }) => {
    written.push(value);
  };
  const literals = { StringValue: note, IntValue: note, FloatValue: note };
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

/** Makes a function that takes out of a text the secrets of a call, and of `others`, such as its reply. */
export function hider(call: Incoming, others: unknown): (text: string) => string {
  const { request, operation, variables, body } = call;
  const { names, written } = secretsOfDocument(operation.document);
  const secrets = new Set([...credentialsIn(request.headers, request.url.search), ...written]);
  const seen = [new Set<object>(), new Set<object>()] as const;

  function collect(value: unknown, isSecret: boolean): void {
    if (typeof value === 'string' || typeof value === 'number') {
      if (isSecret && value !== '') secrets.add(String(value));
    } else if (typeof value === 'object' && value !== null && !isBytes(value)) {
      const visited = seen[isSecret ? 1 : 0];
      if (visited.size === visited.add(value).size) return;
      for (const [key, item] of Object.entries(value)) {
        if (key !== '__typename') collect(item, isSecret || names.has(key) || isSecretKey(key));
      }
    }
  }
  collect([variables, body.extensions, others], false);
  return (text) => hideIn(text, secrets);
}

/** A value as `show` writes it: a string, which may have been cut at either end, or a number. */
const shownValues =
  /"((?:[^"\\\n]|\\.)*)"|(?<=(?:[:,]|expected|got|is|with|default) |\[)-?\d[\d.]*\b/g;

function hideIn(text: string, secrets: ReadonlySet<string>): string {
  const spelt = Array.from(secrets, (it) => quote(it).slice(1, -1));
  const withoutValues = text.replace(shownValues, (whole, quoted?: string) => {
    if (quoted === undefined) return secrets.has(whole) ? HIDDEN : whole;
    const part = quoted.replace(/^…|…$/g, '');
    // A cut may fall inside a secret that a longer text holds.
    const holdsPart = (it: string) =>
      it.includes(part) || part.includes(it.slice(0, 6)) || part.includes(it.slice(-6));
    return spelt.some((it) => (part === quoted ? it === part : holdsPart(it)))
      ? `"${HIDDEN}"`
      : whole;
  });
  // A mock's own document is shown too, perhaps cut short.
  const withoutWritten = withoutValues.replace(
    /\b(\w+): "(?:[^"\\\n…]|\\.)*"?/g,
    (whole, name: string) => (isSecretKey(name) ? `${name}: "${HIDDEN}"` : whole),
  );
  return echoRemover(new Set([...secrets].filter(isDistinct)), HIDDEN)(withoutWritten) as string;
}
