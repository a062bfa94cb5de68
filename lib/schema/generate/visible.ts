import type { ASTNode } from 'graphql';
import { pick } from './hash';

/** The definitions that a supergraph hides from its clients. */
export const hiddenNodes = new WeakSet<ASTNode>();

type Definition = { astNode?: ASTNode | null };

const isVisible = ({ astNode }: Definition) => !astNode || !hiddenNodes.has(astNode);

/** The type or enum value that was chosen, or another if clients cannot see that one. */
export function orVisible<T extends Definition>(chosen: T, all: readonly T[], n: number): T {
  return isVisible(chosen) || !all.some(isVisible) ? chosen : pick(all.filter(isVisible), n);
}
