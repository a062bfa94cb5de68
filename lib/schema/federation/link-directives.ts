// `@link` and the older `@core` say which specifications an SDL uses, and under which names.
import {
  type ConstDirectiveNode,
  type DefinitionNode,
  isTypeDefinitionNode,
  Kind,
  valueFromASTUntyped,
} from 'graphql';
import { type Dictionary, isObject } from '../../values/kinds';

export interface LinkDirective {
  /** `federation` for `https://specs.apollo.dev/federation/v2.3`. */
  spec: string;
  /** Names its main directive, and with `__` starts the names of all that is not imported. */
  prefix: string;
  /** From the specification's name of each import to the SDL's, without `@`. */
  imports: Map<string, string>;
}

export const argumentsIn = (directive: ConstDirectiveNode): Dictionary =>
  Object.fromEntries(
    (directive.arguments ?? []).map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
  );

export function linkDirectivesIn(definitions: readonly DefinitionNode[]): LinkDirective[] {
  return definitions
    .filter((it) => it.kind === Kind.SCHEMA_DEFINITION || it.kind === Kind.SCHEMA_EXTENSION)
    .flatMap(({ directives }) => directives ?? [])
    .flatMap((directive) => {
      const { url, feature, as: prefix, import: imported } = argumentsIn(directive);
      const spec = /([\w-]+)(\/v\d+\.\d+)?\/?$/.exec(String(url ?? feature))?.[1];
      if (!spec || !(url ?? feature)) return [];
      const imports = new Map([imported ?? []].flat().map(readImport));
      return { spec, prefix: typeof prefix === 'string' ? prefix : spec, imports };
    });
}

function readImport(entry: unknown): [string, string] {
  const { name, as: alias = name } = isObject(entry) ? entry : { name: entry, as: entry };
  return [String(name).replace('@', ''), String(alias).replace('@', '')];
}

/** Lists the directives on types and on their fields. */
export const directivesIn = (definitions: readonly DefinitionNode[]) =>
  definitions
    .filter(isTypeDefinitionNode)
    .flatMap((type) => [type, ...(('fields' in type && type.fields) || [])])
    .flatMap(({ directives }) => directives ?? []);
