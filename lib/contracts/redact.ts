// Takes secrets out of a call before it is stored.
import type { ArgumentNode, ObjectFieldNode, SelectionSetNode, ValueNode } from 'graphql';
import { Kind, valueFromASTUntyped, visit } from '../documents/graphql';
import type { Operation, ParsedDocument } from '../documents/parse';
import { collectFields, subSelections } from '../documents/selection';
import { type Rule, rules } from '../messages/options';
import { type Dictionary, isArray, isBytes, isFunction, isObject } from '../values/kinds';
import { memoize } from '../values/memo';
import type { Path } from '../values/path';
import { isDistinct, isSecretKey } from './credentials';

/**
 * More to redact: names or dotted paths, or a function that is given each value with its path,
 * such as `data.user.email`, and returns what to store instead, or nothing to keep it.
 */
export type Redact = readonly string[] | ((value: unknown, path: string) => unknown);

export const redactRule: Rule = [
  'an array of paths or a function',
  (value) => isFunction(value) || rules.texts[1](value),
];

export const REDACTED = '[redacted]';

/** An object under such a name, as in `resetPassword { user { name } }`, is not secret as a whole. */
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

/** Redacts one call: its request, and then its response, in which the request's secrets may echo. */
export class Redaction {
  readonly secrets: Set<string>;
  readonly #paths: readonly string[][];
  readonly #replace: ((value: unknown, path: string) => unknown) | undefined;
  readonly #marker: string;

  constructor(redact: Redact, credentials: readonly string[], marker = REDACTED) {
    this.#paths =
      typeof redact === 'function' ? [] : redact.map((path) => path.split('.').reverse());
    this.#replace = typeof redact === 'function' ? redact : undefined;
    this.secrets = new Set(credentials);
    this.#marker = marker;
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
      const kept = withoutEchoes(
        this.#value(value, [path, ...usesOfDefault(path)]),
        this.secrets,
        this.#marker,
      );
      if (kept !== value)
        query = query.slice(0, node.loc.start) + JSON.stringify(kept) + query.slice(node.loc.end);
    }
    return { query, variables: withoutEchoes(variables, this.secrets, this.#marker) as Dictionary };
  }

  response(body: unknown, { node, document: { fragments } }: Operation): unknown {
    // An alias hides a field's name, so the selection is followed.
    const walk = (value: unknown, sets: SelectionSetNode[], paths: Path[]): unknown => {
      if (isArray(value)) return value.map((it, index) => walk(it, sets, below(paths, index)));
      if (!isObject(value) || sets.length === 0) return this.#value(value, paths);
      const fields = collectFields(sets, { fragments });
      const entries = Object.entries(value).map(([key, item]) => {
        const nodes = fields.get(key) ?? [];
        const [byKey = [], byName = byKey] = paths;
        return [
          key,
          walk(item, subSelections(nodes), [
            [...byKey, key],
            [...byName, nodes[0]?.name.value ?? key],
          ]),
        ];
      });
      return Object.fromEntries(entries);
    };
    const parts = isObject(body)
      ? Object.entries(body).map(([key, it]) => [
          key,
          walk(it, key === 'data' ? [node.selectionSet] : [], [[key]]),
        ])
      : undefined;
    return withoutEchoes(
      parts ? Object.fromEntries(parts) : this.#value(body, [[]]),
      this.secrets,
      this.#marker,
    );
  }

  /** `paths` are the value's own, and then others that it goes by. */
  #value(value: unknown, paths: Path[]): unknown {
    if (isArray(value)) return value.map((it, index) => this.#value(it, below(paths, index)));
    if (isObject(value) && !isBytes(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, it]) => [key, this.#value(it, below(paths, key))]),
      );
    }
    const [own = []] = paths;
    const replaced = this.#replace?.(value, own.join('.'));
    if (replaced !== undefined && replaced !== value) return replaced;
    if (own.at(-1) === '__typename' || !paths.some((path) => this.#isSecret(path))) return value;
    // Of the same type, so that the app and `querymock verify` can still use it.
    if (typeof value === 'number') return 0;
    if (typeof value !== 'string' || value === '') return value;
    if (isDistinct(value) && value !== this.#marker) this.secrets.add(value);
    return this.#marker;
  }

  #isSecret(path: Path): boolean {
    const names = path.filter((key) => typeof key === 'string');
    const last = names.length - 1;
    const isNamed = names.some(
      (name, index) =>
        isSecretKey(name) &&
        (index === last ||
          !namesNoSecret.test(name) ||
          /^(value|raw|key)$/i.test(names[last] ?? '')),
    );
    return (
      isNamed || this.#paths.some((backwards) => holds(path, backwards) || holds(names, backwards))
    );
  }
}

const below = (paths: Path[], key: string | number) => paths.map((path) => [...path, key]);

/** Whether the pattern's keys come one after another somewhere in the path. */
const holds = (path: Path, backwards: readonly string[]) =>
  path.some((_, end) =>
    backwards.every(
      (key, step) => step <= end && (key === '*' || key === String(path[end - step])),
    ),
  );

/** Returns the value itself if it holds none of the secrets. */
export function withoutEchoes(
  value: unknown,
  secrets: ReadonlySet<string>,
  marker = REDACTED,
): unknown {
  if (secrets.size === 0) return value;
  const longestFirst = [...secrets].sort((one, other) => other.length - one.length);
  function clean(item: unknown, key?: string): unknown {
    if (typeof item === 'string') {
      return key === '__typename'
        ? item
        : longestFirst.reduce((text, it) => text.replaceAll(it, marker), item);
    }
    if (typeof item !== 'object' || item === null || isBytes(item)) return item;
    const entries = Object.entries(item).map(([name, it]) => [name, clean(it, name)] as const);
    if (entries.every(([name, it]) => it === (item as Dictionary)[name])) return item;
    return isArray(item) ? entries.map(([, it]) => it) : Object.fromEntries(entries);
  }
  return clean(value);
}
