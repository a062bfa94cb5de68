import { memoize } from '../values/memo';
import { print, visit } from './graphql';
import type { ParsedDocument } from './parse';
import { usedVariables } from './selection';

/** The text without `@defer` and `@stream`, which asks a server for the same data in one reply. */
export const textWithoutStreaming = memoize(
  ({ text, ast, incremental }: ParsedDocument): string => {
    if (!incremental) return text;
    const plain = visit(ast, {
      Directive: ({ name }) =>
        name.value === 'defer' || name.value === 'stream' ? null : undefined,
    });
    const used = usedVariables(plain);
    // A server refuses a variable that only those directives used.
    return print(
      visit(plain, {
        VariableDefinition: ({ variable }) => (used.has(variable.name.value) ? undefined : null),
      }),
    );
  },
);
