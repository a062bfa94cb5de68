// Takes secrets out of a call before it is stored.
import type { SelectionSetNode } from 'graphql';
import { Kind, valueFromASTUntyped } from '../documents/graphql';
import type { Operation, ParsedDocument } from '../documents/parse';
import { collectFields, type Scope, subSelections } from '../documents/selection';
import { type Rule, rules } from '../messages/options';
import { type Dictionary, isArray, isBytes, isFunction, isObject, read } from '../values/kinds';
import { obtain } from '../values/memo';
import type { Path } from '../values/path';
import { asPattern, type Blanked } from './blanked';
import { isDistinct, isToken } from '../secrets/credentials';
import { echoRemover, REDACTED } from '../secrets/echoes';
import { namesSecret, Patterns } from './secret-paths';
import { writtenIn } from './written-values';

/**
 * More to redact: names or dotted paths, or a function that is given each value with its path,
 * such as `data.user.email`, and returns what to store instead, or nothing to keep it.
 */
export type Redact = readonly string[] | ((value: unknown, path: string) => unknown);

export interface RedactOptions {
  redact?: Redact;
  /** Names or dotted paths that only sound like secrets: `token0`, `data.apiKeys.label`. */
  keep?: readonly string[];
}

export const redactRules = {
  redact: ['an array of paths or a function', (it) => isFunction(it) || rules.texts[1](it)],
  keep: rules.texts,
} satisfies Record<keyof RedactOptions, Rule>;

/** A secret, with its paths if only their names make it one. */
export type Token = readonly [secret: string, paths?: Path[] | undefined];

interface Selection {
  sets: SelectionSetNode[];
  scope: Scope;
}

/** Redacts one call: its request, and then its response, in which the request's secrets may echo. */
export class Redaction {
  /** What may not echo in this call. */
  readonly secrets = new Set<string>();
  /** Those that other calls may not hold either. What `redact` adds is not among them. */
  readonly tokens = new Map<string, Path[] | undefined>();
  readonly #blanked = new Map<string, Blanked['by']>();
  /** The places that `keep` covers, with their list indices. */
  readonly #kept = new Set<string>();
  readonly #listed: Patterns;
  readonly #keep: Patterns;
  readonly #replace: ((value: unknown, path: string) => unknown) | undefined;
  readonly #marker: string;

  constructor({ redact = [], keep = [] }: RedactOptions, marker = REDACTED) {
    this.#listed = new Patterns(typeof redact === 'function' ? [] : redact);
    this.#keep = new Patterns(keep);
    this.#replace = typeof redact === 'function' ? redact : undefined;
    this.#marker = marker;
  }

  addCredentials(secrets: Iterable<string>): this {
    for (const secret of secrets) this.#addToken([secret]);
    return this;
  }

  /** Takes over another call's tokens, except those that it took for secrets and this one keeps. */
  addTokens(tokens: Iterable<Token>): this {
    for (const token of tokens) if (!token[1] || !this.#isKept(token[1])) this.#addToken(token);
    return this;
  }

  /** What has been blanked so far, other than by `redact`. */
  blanked(): Blanked[] {
    const withoutEchoes = echoRemover(this.secrets, '*');
    return Array.from(this.#blanked, ([path, by]) => ({ path: withoutEchoes(path) as string, by }));
  }

  request(document: ParsedDocument, sent: Dictionary): { query: string; variables: Dictionary } {
    const written = writtenIn(document);
    // A variable is as secret as the arguments that it is given to.
    const byVariable = new Map<string, Path[]>();
    for (const { node, path } of written)
      if (node.kind === Kind.VARIABLE) obtain(byVariable, node.name.value, () => []).push(path);
    const uses = (name: string) => byVariable.get(name) ?? [];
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
      const kept = this.#withoutEchoes(this.#value(value, [path, ...usesOfDefault(path)]), path);
      if (kept !== value)
        query = query.slice(0, node.loc.start) + JSON.stringify(kept) + query.slice(node.loc.end);
    }
    return { query, variables: this.#withoutEchoes(variables, ['variables']) as Dictionary };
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

  /** What an earlier recording of this response found out to be a secret stays one, unless it is kept. */
  likeEarlier(value: unknown, earlier: unknown, path: Path = []): unknown {
    if (typeof value === 'string') {
      if (earlier !== REDACTED || value === earlier || this.#kept.has(path.join('.'))) return value;
      this.#noteBlanked([path], 'echo');
      return earlier;
    }
    if (isArray(value) && isArray(earlier))
      return value.map((it, index) => this.likeEarlier(it, earlier[index], [...path, index]));
    if (!isObject(value) || !isObject(earlier)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, it]) => [
        key,
        this.likeEarlier(it, read(earlier, key), [...path, key]),
      ]),
    );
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
    const belowKept = this.#keep.distanceTo(paths);
    const isNamed = paths.some((path) => namesSecret(path, belowKept));
    if (!isNamed && !isInSecret && !this.#isListed(paths)) {
      if (belowKept < Infinity) this.#kept.add(paths[0]?.join('.') ?? '');
      return value;
    }
    if (!value || (typeof value !== 'string' && typeof value !== 'number')) return value;
    if (!isInSecret && value !== this.#marker) this.#noteBlanked(paths, 'name');
    // Of the same type, so that the app and `querymock verify` can still use it.
    if (typeof value === 'number') return 0;
    if (isNamed) this.#addToken([value, paths]);
    else this.#note(value);
    return this.#marker;
  }

  /** With the secrets as they now stand, since redacting a value may have added to them. */
  #withoutEchoes(value: unknown, root: Path = []): unknown {
    const onEcho = (path: Path) => this.#noteBlanked([[...root, ...path]], 'echo');
    return echoRemover(this.secrets, this.#marker)(value, onEcho);
  }

  #noteBlanked(paths: Path[], by: Blanked['by']): void {
    const pattern = asPattern(paths[0] ?? []) || 'body';
    if (!this.#blanked.has(pattern) && !this.#isListed(paths)) this.#blanked.set(pattern, by);
  }

  #addToken([secret, paths]: Token): void {
    this.#note(secret);
    const isCredential = this.tokens.has(secret) && !this.tokens.get(secret);
    if (isToken(secret) && this.secrets.has(secret) && !isCredential)
      this.tokens.set(secret, paths);
  }

  #note(secret: string): void {
    if (isDistinct(secret) && secret !== this.#marker) this.secrets.add(secret);
  }

  #isListed(paths: Path[]): boolean {
    return this.#listed.distanceTo(paths) < Infinity;
  }

  #isKept(paths: Path[]): boolean {
    const belowKept = this.#keep.distanceTo(paths);
    return belowKept < Infinity && !paths.some((path) => namesSecret(path, belowKept));
  }
}

const below = (paths: Path[], key: string | number) => paths.map((path) => [...path, key]);
