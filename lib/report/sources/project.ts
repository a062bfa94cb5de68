// The files of the folder that the command runs in. Each is read once, and only if it is asked for.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { parse as parseJsonc } from 'jsonc-parser';
import { globSync } from 'tinyglobby';
import { valueAt } from '../../explain/fixtures/reply';
import { harmlessly } from '../../messages/harmlessly';
import { canonical } from '../../values/json';
import { type Dictionary, isArray } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Path } from '../../values/path';
import { encodingOf, isJsonFile, Module } from './module';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];
/** A larger one is no fixture, and would take seconds to parse. */
const MOST_BYTES = 20_000_000;

const isFile = (path: string) =>
  !!harmlessly(() => statSync(path, { throwIfNoEntry: false })?.isFile());

/** As Node, TypeScript and bundlers complete a path. */
function completed(path: string): string[] {
  const stems = [path, path.replace(/\.[cm]?jsx?$/, ''), join(path, 'index')];
  const all = stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
  const found = [path, ...all].find(isFile);
  return found ? [found] : [];
}

function readJson(file: string): unknown {
  return harmlessly(() => {
    if (statSync(file).size > MOST_BYTES) return undefined;
    const bytes = readFileSync(file);
    const text = bytes.toString(encodingOf(bytes)).replace(/^\uFEFF/, '');
    return harmlessly(() => JSON.parse(text) as unknown) ?? (parseJsonc(text) as unknown);
  });
}

/** TypeScript's `paths`, as absolute patterns. */
type Aliases = [pattern: string, targets: string[]][];

function aliasesIn(file: string, depth = 0): Aliases {
  const { compilerOptions, extends: bases } = Object(readJson(file)) as Dictionary;
  const { baseUrl, paths } = Object(compilerOptions) as Dictionary;
  const folder = resolve(dirname(file), typeof baseUrl === 'string' ? baseUrl : '.');
  const own = Object.entries(Object(paths) as Dictionary).map(([pattern, targets]): Aliases[0] => [
    pattern,
    isArray(targets) ? targets.map((it) => resolve(folder, String(it))) : [],
  ]);
  if (typeof baseUrl === 'string') own.push(['*', [join(folder, '*')]]);
  const inherited = [depth < 5 ? bases : []]
    .flat()
    .flatMap((base) => (typeof base === 'string' ? completed(resolve(dirname(file), base)) : []));
  return [...own, ...inherited.flatMap((base) => aliasesIn(base, depth + 1))];
}

export class Project {
  readonly root = realpathSync.native('.');
  /** Why each of these could not be read. */
  readonly unreadable = new Map<string, unknown>();
  readonly #modules = new Map<string, Module | null>();
  readonly #imports = new Map<string, string[]>();
  readonly #aliases = new Map<string, Aliases>();
  readonly #json = new Map<string, unknown>();
  readonly #byContent = new Map<string, Map<string, string[]>>();
  #byStem: Map<string, string[]> | undefined;

  /** With `/` on every system. */
  nameOf(file: string): string {
    return relative(this.root, file).replaceAll(sep, '/');
  }

  /** Nothing for a file that is not there, or is no JavaScript, TypeScript or JSON. */
  moduleAt(path: string): Module | undefined {
    const read = () => {
      const file = realpathSync.native(resolve(this.root, path));
      if (!/\.[cm]?[jt]sx?$/.test(file) && !isJsonFile(file)) return null;
      const parse = () =>
        harmlessly(
          () => new Module(file, readFileSync(file)),
          (error) => this.unreadable.set(file, error),
        );
      return obtain(this.#modules, file, () => parse() ?? null);
    };
    return obtain(this.#modules, path, () => harmlessly(read) ?? null) ?? undefined;
  }

  /** The files that an import may mean. There is none for an installed package. */
  resolve(specifier: string, from: Module): string[] {
    const folder = dirname(from.file);
    const name = specifier.replace(/\?.*/, '');
    return obtain(this.#imports, `${folder}\0${name}`, () => {
      if (/^(\.\.?(\/|$)|\/)/.test(name)) return completed(resolve(folder, name));
      if (isBuiltin(name)) return [];
      const aliased = this.#aliased(name, folder);
      return aliased.length > 0 ? aliased : (this.#inPackage(name, folder) ?? this.#endingAs(name));
    });
  }

  #aliased(name: string, folder: string): string[] {
    return this.#aliasesFor(folder)
      .flatMap(([pattern, targets]) => {
        const [start = '', end] = pattern.split('*');
        if (end === undefined ? name !== start : !name.startsWith(start) || !name.endsWith(end))
          return [];
        const rest = name.slice(start.length, name.length - (end ?? '').length);
        return targets.flatMap((it) => completed(it.replace('*', () => rest)));
      })
      .slice(0, 1);
  }

  #aliasesFor(folder: string): Aliases {
    return obtain(this.#aliases, folder, () => {
      const file = ['tsconfig.json', 'jsconfig.json'].map((it) => join(folder, it)).find(isFile);
      if (file) return aliasesIn(file);
      return dirname(folder) === folder ? [] : this.#aliasesFor(dirname(folder));
    });
  }

  /** Nothing if no such package is installed. Only a workspace's own, which is a link, is followed. */
  #inPackage(name: string, folder: string): string[] | undefined {
    const [, own = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(name) ?? [];
    const installed = join(folder, 'node_modules', own);
    if (!isFile(join(installed, 'package.json')))
      return dirname(folder) === folder ? undefined : this.#inPackage(name, dirname(folder));
    const real = realpathSync(installed);
    if (real.split(sep).includes('node_modules')) return [];
    const { main } = Object(readJson(join(real, 'package.json'))) as Dictionary;
    const entries = [rest || (typeof main === 'string' ? main : ''), join('src', rest)];
    return entries.flatMap((it) => completed(join(real, it))).slice(0, 1);
  }

  /** A runner's aliases are code, so `@fixtures/user` may be any `fixtures/user`, or else any `user`. */
  #endingAs(name: string): string[] {
    const stemOf = (path: string) => `/${path}`.replace(/(\/index)?\.([cm]?[jt]sx?|json)$/, '');
    const whole = stemOf(name.replace(/^[@~#$]\/?/, ''));
    this.#byStem ??= groupBy(this.#find('**/*.{js,jsx,ts,tsx,mjs,cjs,mts,cts,json}'), (file) =>
      basename(stemOf(file)),
    );
    const files = this.#byStem.get(basename(whole)) ?? [];
    const ending = (end: string) => files.filter((file) => end && stemOf(file).endsWith(end));
    const found = ending(whole);
    return found.length > 0 ? found : ending(whole.replace(/^\/[^/]*/, ''));
  }

  #find(pattern: string): string[] {
    const ignore = ['**/node_modules/**', '**/.git/**'];
    const options = { cwd: this.root, ignore, dot: true, followSymbolicLinks: false };
    return globSync(pattern, options).sort();
  }

  /** The JSON files that have this value under these keys. */
  jsonHolding(keys: Path, value: unknown): string[] {
    if (this.#json.size === 0)
      for (const file of this.#find('**/*.json'))
        this.#json.set(file, readJson(join(this.root, file)));
    const byContent = obtain(this.#byContent, JSON.stringify(keys), () =>
      groupBy([...this.#json.keys()], (file) => canonical(valueAt(this.#json.get(file), keys))),
    );
    return byContent.get(canonical(value)) ?? [];
  }
}

function groupBy(files: readonly string[], keyOf: (file: string) => string) {
  const groups = new Map<string, string[]>();
  for (const file of files) obtain(groups, keyOf(file), () => []).push(file);
  return groups;
}
