// What an expression may be, as far as its source shows.
import type * as ast from '@babel/types';
import type { Path } from '../../values/path';
import type { Module } from './module';
import type { Project } from './project';
import type { Fn, Literal, Node, Property } from './syntax';

/** Any one of these. They are worked out when they are asked for. */
export type Later = () => Value[];

/** One call of a function. */
export interface Frame {
  fn: Fn;
  argument: (index: number) => Value[];
  /** That of the function around it. */
  outer: Frame | undefined;
  depth: number;
  known: Map<Node, Value[]>;
}

interface Written<Kind, Of> {
  kind: Kind;
  node: Of;
  frame: Frame | undefined;
}

/** A merged one is `Object.assign`, read as a literal that spreads each argument. */
export type ObjectValue = Written<'object', Literal> & { isMerged?: boolean };
export type FunctionValue = Written<'function', Fn>;

export type Value =
  | ObjectValue
  | FunctionValue
  | Written<'array', ast.ArrayExpression>
  /** `node` is its literal, unless it was put together. */
  | { kind: 'scalar'; value: unknown; node?: Node }
  /** An array of any length, in any order. */
  | { kind: 'list'; items: Later }
  | { kind: 'module'; module: Module }
  /** A part of a JSON file whose path is not known, though perhaps its name. */
  | { kind: 'file'; keys: Path; name: string | undefined }
  | { kind: 'unknown'; node?: Node; frame?: Frame | undefined };

export const UNKNOWN: Value[] = [{ kind: 'unknown' }];
export const UNDEFINED: Value[] = [{ kind: 'scalar', value: undefined }];

export const scalar = (value: unknown): Value[] => [{ kind: 'scalar', value }];

/** The string or number that it surely is. */
export function onlyText(values: readonly Value[]): string | undefined {
  const [first, other] = values;
  const value = first?.kind === 'scalar' && !other ? first.value : undefined;
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

export interface Entry {
  values: Later;
  property: Property;
  /** A spread of something unknown follows it. */
  mayBeReplaced?: boolean;
}

/** One way in which an object literal and its spreads may add up. */
export interface Layout {
  entries: Map<string, Entry>;
  /** It may have other keys. */
  isOpen: boolean;
  /** The literals that are spread into it, innermost first, with the keys that each could replace. */
  spreads: { literal: Literal; earlier: string[]; isConstant: boolean }[];
}

/** As the name of an import: what `require` gives. */
export const REQUIRED = 'module.exports';

/** What the parts of the evaluator need of the whole. */
export interface Reader {
  project: Project;
  /** The properties named `data` that have been read as such, as those of a body are. */
  dataRead: Set<Node>;
  evaluate(node: Node, frame: Frame | undefined): Value[];
  /** Gives nothing once calls nest too deeply. */
  enter(callee: FunctionValue, argument: Frame['argument'], caller?: Frame): Frame | undefined;
  returnedIn(frame: Frame | undefined): Value[];
  /** The name `*` is the module's namespace. */
  imported(specifier: string, name: string | undefined, importer: Node): Value[];
  exported(module: Module, name: string | undefined): Value[];
}
