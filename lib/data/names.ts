import type * as inflection from 'inflection';
import { checkOptions, rules } from '../messages/options';
import type { Path } from '../values/path';

/** Name templates. `[name]`, `[Name]`, `[names]` and `[Names]` stand for the collection. */
export interface NameTemplates {
  get?: { byId?: string; all?: string; meta?: string };
  post?: { create?: string; update?: string; delete?: string };
  input?: { filter?: string; filterFields?: string; create?: string; update?: string };
  /** Columns that mutations do not take. */
  internalFields?: readonly string[];
}

type Group = 'get' | 'post' | 'input';
export type Names = { [G in Group]: Required<NonNullable<NameTemplates[G]>> };

/** A mistake in the rows or in their options. */
export class DataError extends Error {
  override readonly name = 'DataError';

  /** With `path`, the command can name the line. */
  constructor(
    message: string,
    readonly path?: Path,
  ) {
    super(message);
  }
}

const words = () => require('inflection') as typeof inflection;

/** `first-name` becomes `first_name`, and `2fa` becomes `_2fa`. */
export function toFieldName(key: string, where: string): string {
  const ascii = key.normalize('NFKD').replace(/\p{M}/gu, '');
  if (!/[A-Za-z\d]/.test(ascii)) {
    const problem = `the key ${JSON.stringify(key)} cannot become a GraphQL name`;
    throw new DataError(`${where}: ${problem}. Rename it, using letters from A to Z.`);
  }
  return ascii.replace(/\W/g, '_').replace(/^(?=\d)|^_{2,}/, '_');
}

/** `blog_posts` and `blogPosts` become `BlogPost`. */
export function toTypeName(fieldName: string): string {
  const { camelize, singularize } = words();
  return camelize(singularize(fieldName)).replace(/^(?=\d)/, '_');
}

export const toPlural = (typeName: string): string => words().pluralize(typeName);

export function checkTemplates(templates: NameTemplates, defaults: Names): void {
  const owner = 'fakeSchemaFromData: names';
  const groups = { get: rules.object, post: rules.object, input: rules.object };
  checkOptions(owner, templates, { ...groups, internalFields: rules.texts });
  const template = [
    'a name with [name], [Name], [names] or [Names] in it',
    (value: unknown) =>
      typeof value === 'string' && /^(?!\d|__)(\w*\[[Nn]ames?\]\w*)+$/.test(value),
  ] as const;
  for (const group of Object.keys(groups) as Group[]) {
    const known = Object.fromEntries(Object.keys(defaults[group]).map((key) => [key, template]));
    checkOptions(`${owner}.${group}`, templates[group] ?? {}, known);
  }
}

export function namesFor(typeName: string, templates: NameTemplates, defaults: Names): Names {
  const fill = (template: string) =>
    template.replace(/\[([Nn])ame(s?)\]/g, (_, initial: string, many: string) => {
      const name = many ? toPlural(typeName) : typeName;
      return initial === 'N' ? name : name.charAt(0).toLowerCase() + name.slice(1);
    });
  const group = <G extends Group>(name: G) => {
    const given: Record<string, string | undefined> = templates[name] ?? {};
    const entries = Object.entries<string>(defaults[name]).map(([key, usual]) => [
      key,
      fill(given[key] ?? usual),
    ]);
    return Object.fromEntries(entries) as Names[G];
  };
  return { get: group('get'), post: group('post'), input: group('input') };
}
