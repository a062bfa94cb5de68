// Takes secrets out of a call before it is stored.
import type { ArgumentNode, ObjectFieldNode, SelectionSetNode, ValueNode } from 'graphql';
import { Kind, valueFromASTUntyped, visit } from '../documents/graphql';
import type { Operation, ParsedDocument } from '../documents/parse';
import { collectFields, type Scope, subSelections } from '../documents/selection';
import { type Rule, rules } from '../messages/options';
import { type Dictionary, isArray, isBytes, isFunction, isObject } from '../values/kinds';
import { memoize } from '../values/memo';
import type { Path } from '../values/path';
import { isDistinct, isSecretKey, isToken } from './credentials';
import { echoRemover, REDACTED } from './echoes';

/**
 * More to redact: names or dotted paths, or a function that is given each value with its path,
 * such as `data.user.email`, and returns what to store instead, or nothing to keep it.
 */
export type Redact = readonly string[] | ((value: unknown, path: string) => unknown);

export const redactRule: Rule = [
  'an array of paths or a function',
  (value) => isFunction(value) || rules.texts[1](value),
];

/** Not secret as a whole: `resetPassword { user { name } }`, or an exchange's `tokens { symbol }`. */
const namesNoSecret =
  /^(change|create|forgot|refresh|request|reset|send|set|update|verify)[A-Z_]|^tokens$/;

/** A value that the document itself holds, as an argument or as a variable's default. */
interface Written {
  node: ValueNode;
  path: Path;
}

const writtenIn = memoize(({ ast }: ParsedDocument) => {
  const found: Written[] = [];
  function collect(node: ValueNode, path: Path): void {
    if (node.kind === Kind.OBJECT) node.fields.forEach((field) => named(field, path));
    else if (node.kind === Kind.LIST)
      node.values.forEach((it, index) => collect(it, [...path, index]));
    else found.push({ node, path });
  }
  const named = ({ name, value }: ArgumentNode | ObjectFieldNode, path: Path) =>
    collect(value, [...path, name.value]);
  visit(ast, {
    Argument: (node) => named(node, ['arguments']),
    VariableDefinition: ({ variable, defaultValue }) =>
      defaultValue && collect(defaultValue, ['variables', variable.name.value]),
  });
  return found;
});

interface Selection {
  sets: SelectionSetNode[];
  scope: Scope;
}

/** Redacts one call: its request, and then its response, in which the request's secrets may echo. */
export class Redaction {
  /** What may not echo in this call. */
  readonly secrets = new Set<string>();
  /** Those that other calls may not hold either. What `redact` adds is not among them. */
  readonly tokens = new Set<string>();
  readonly #paths: readonly string[][];
  readonly #replace: ((value: unknown, path: string) => unknown) | undefined;
  readonly #marker: string;

  constructor(redact: Redact, credentials: readonly string[], marker = REDACTED) {
    this.#paths =
      typeof redact === 'function' ? [] : redact.map((path) => path.split('.').reverse());
    this.#replace = typeof redact === 'function' ? redact : undefined;
    this.#marker = marker;
    for (const credential of credentials) this.addCredential(credential);
  }

  addCredential(secret: string): void {
    this.#note(secret);
    if (isToken(secret) && this.secrets.has(secret)) this.tokens.add(secret);
  }

  request(document: ParsedDocument, sent: Dictionary): { query: string; variables: Dictionary } {
    const written = writtenIn(document);
    // A variable is as secret as the arguments that it is given to.
    const uses = (name: string) =>
      written.flatMap(({ node, path }) =>
        node.kind === Kind.VARIABLE && node.name.value === name ? [path] : [],
      );
    const variables = Object.fromEntries(
      Object.entries(sent).map(([name, value]) => [
        name,
        this.#value(value, [['variables', name], ...uses(name)]),
      ]),
    );

    const usesOfDefault = ([root, name, ...rest]: Path) =>
      root === 'variables' ? uses(String(name)).map((use) => [...use, ...rest]) : [];
    let query = document.text;
    for (const { node, path } of written.toReversed()) {
      if (
        !node.loc ||
        !(node.kind === Kind.STRING || node.kind === Kind.INT || node.kind === Kind.FLOAT)
      )
        continue;
      const value = valueFromASTUntyped(node);
      const kept = this.#withoutEchoes(this.#value(value, [path, ...usesOfDefault(path)]));
      if (kept !== value)
        query = query.slice(0, node.loc.start) + JSON.stringify(kept) + query.slice(node.loc.end);
    }
    return { query, variables: this.#withoutEchoes(variables) as Dictionary };
  }

  response(body: unknown, { node, document: { fragments } }: Operation): unknown {
    const selection = { sets: [node.selectionSet], scope: { fragments } };
    const parts = isObject(body)
      ? Object.entries(body).map(([key, it]) => [
          key,
          this.#value(it, [[key]], key === 'data' ? selection : undefined),
        ])
      : undefined;
    return this.#withoutEchoes(parts ? Object.fromEntries(parts) : this.#value(body, [[]]));
  }

  /** `paths` are the value's own, and then others that it goes by. */
  #value(given: unknown, paths: Path[], selection?: Selection, isInSecret = false): unknown {
    const [own = []] = paths;
    const replaced = isInSecret ? undefined : this.#replace?.(given, own.join('.'));
    if (typeof given !== 'object' || given === null || isBytes(given)) {
      if (replaced === undefined || replaced === given) return this.#leaf(given, paths, isInSecret);
      if (typeof given === 'string' && !JSON.stringify(replaced).includes(given)) this.#note(given);
      return replaced;
    }
    if (replaced === null) return null;
    // A scalar cannot stand where fields are selected, so it redacts each value below instead.
    const isScalar = replaced !== undefined && typeof replaced !== 'object';
    const value = isScalar ? given : (replaced ?? given);
    const isSecret = isInSecret || isScalar;
    if (isArray(value))
      return value.map((it, index) => this.#value(it, below(paths, index), selection, isSecret));

    const fields = selection && collectFields(selection.sets, selection.scope);
    const entries = Object.entries(value).map(([key, it]) => {
      const nodes = fields?.get(key);
      if (!selection || !nodes)
        return [key, this.#value(it, below(paths, key), undefined, isSecret)];
      // An alias hides a field's name.
      const [byKey = [], byName = byKey] = paths;
      const inner = [
        [...byKey, key],
        [...byName, nodes[0].name.value],
      ];
      return [key, this.#value(it, inner, { ...selection, sets: subSelections(nodes) }, isSecret)];
    });
    return Object.fromEntries(entries);
  }

  #leaf(value: unknown, paths: Path[], isInSecret: boolean): unknown {
    if (paths[0]?.at(-1) === '__typename') return value;
    const isNamed = paths.some(namesSecret);
    if (!isNamed && !isInSecret && !paths.some((path) => this.#isListed(path))) return value;
    // Of the same type, so that the app and `querymock verify` can still use it.
    if (typeof value === 'number') return 0;
    if (typeof value !== 'string' || value === '') return value;
    if (isNamed) this.addCredential(value);
    else this.#note(value);
    return this.#marker;
  }

  /** With the secrets as they now stand, since redacting a value may have added to them. */
  #withoutEchoes(value: unknown): unknown {
    return echoRemover(this.secrets, this.#marker)(value);
  }

  #note(secret: string): void {
    if (isDistinct(secret) && secret !== this.#marker) this.secrets.add(secret);
  }

  #isListed(path: Path): boolean {
    const names = path.filter((key) => typeof key === 'string');
    return this.#paths.some((backwards) => holds(path, backwards) || holds(names, backwards));
  }
}

function namesSecret(path: Path): boolean {
  const names = path.filter((key) => typeof key === 'string');
  const holdsIt = /^(value|raw|key|access|refresh|bearer)$/i.test(names.at(-1) ?? '');
  return names.some(
    (name, index) =>
      isSecretKey(name) && (index === names.length - 1 || holdsIt || !namesNoSecret.test(name)),
  );
}

const below = (paths: Path[], key: string | number) => paths.map((path) => [...path, key]);

/** Whether the pattern's keys come one after another somewhere in the path. */
const holds = (path: Path, backwards: readonly string[]) =>
  path.some((_, end) =>
    backwards.every(
      (key, step) => step <= end && (key === '*' || key === String(path[end - step])),
    ),
  );
