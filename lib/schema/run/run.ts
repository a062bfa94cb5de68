import type { GraphQLObjectType, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import { responsePathAsArray } from 'graphql';
import type { Operation } from '../../documents/parse';
import type { Warn } from '../../messages/print-warning';
import type { Dictionary } from '../../values/kinds';
import { formatPath, type Path } from '../../values/path';
import type { Place } from '../generate/identity';
import type { RealValues } from '../real-values';
import { Mismatch } from '../shapes/check-fixture';
import type { Key } from '../shapes/entity-keys';
import { type FieldPlan, planOf, type Shape, type ShapeOf, type TypePlan } from '../shapes/shapes';
import type { FakeSettings } from './fake-settings';
import { type Layer, type Origin, ROW } from './layers';

type Types = readonly GraphQLObjectType[];

/** The state of one execution. */
export interface Run {
  schema: GraphQLSchema;
  settings: FakeSettings;
  realValues: RealValues | undefined;
  /** The rows behind a user's own schema. */
  rows: Rows | undefined;
  /** Gives resolvers their `context.db`. */
  handOut: (() => Dictionary) | undefined;
  operation: Operation;
  /** For the query that stands for a fragment, whose one field is no part of any path. */
  fragmentRoot: GraphQLObjectType | undefined;
  variables: Dictionary;
  data: unknown;
  context: object;
  fill: boolean;
  /** This is missing for a fake that is used without a QueryMock. */
  warn: Warn | undefined;
  /** It only measures the reply, and must call none of the test's functions. */
  isTrial: boolean;
  /** By type, whether its mocks have so far given nothing but scalars. A trial passes over those. */
  onlyScalars: Map<object, boolean>;
  /** How much of the budget is spent. */
  count: number;
  /** The count past which the limit is next looked at. */
  nextCheck: number;
  /** The first of the test's mistakes. It ends the run, as a field error would not. */
  mistake?: Error;
}

/** What a run asks of its rows. rows/ implements it, and documents each function. */
export interface Rows {
  withRows(visit: FieldVisit, stated: readonly Layer[], place: Place): readonly Layer[];
  attachRow(object: FakeObject): void;
  withoutRowKeys(shape: Shape, value: unknown): unknown;
  offsetOf(connection: FakeObject, visit: Visit): number | undefined;
  findById(types: Types, id: unknown): { type: GraphQLObjectType } | undefined;
  entityRow(types: Types, key: Key, values: Dictionary): Dictionary | null | undefined;
}

/** What the executor calls for each field. */
export interface Resolvers<Selected = unknown> {
  /** A field's value. Where a type is abstract, an object must have its own as `type`. */
  resolve(
    source: unknown,
    field: FieldPlan,
    args: Dictionary,
    info: GraphQLResolveInfo,
    selected: Selected,
  ): unknown;
  /** A leaf's value as it travels, if that needs no arguments and cannot fail. Tried first. */
  shortcut(source: unknown, field: FieldPlan): unknown;
  /** Counts values against the budget. False once that is spent. */
  spend(cost: number): boolean;
}

/** The part of a connection that was asked for. */
export interface Page {
  seed: number;
  total: number;
  start: number;
  size: number;
}

/** An object in the reply. graphql passes it back as the source of its fields. */
export class FakeObject {
  /** The id, settled once, when the object was made. */
  id: Layer | undefined;
  readonly plan: TypePlan;
  page: Page | undefined;
  /** What the request says of its fields. */
  asked: Dictionary | undefined;

  constructor(
    readonly type: GraphQLObjectType,
    readonly place: Place,
    public seed: number,
    public layers: readonly Layer<Dictionary | undefined>[],
    /** The response keys selected on it, when an override needs to know. */
    readonly selected?: ReadonlyMap<string, unknown>,
  ) {
    this.plan = planOf(type);
  }

  get row(): Dictionary | undefined {
    return this.layers.find(({ origin }) => origin === ROW)?.value;
  }
}

/** One field being resolved. At the root there is no `parent` or `field`. */
export interface Visit {
  run: Run;
  parent?: FakeObject;
  field?: FieldPlan;
  args: Dictionary;
  info: GraphQLResolveInfo;
}

export type FieldVisit = Required<Visit>;

/** One object that is being made. */
export interface PendingObject {
  visit: Visit;
  shape: ShapeOf<'object'>;
  place: Place;
}

/** Thrown when the object turns out to be null: a type mock says so, or no type can stand here. */
export const IS_NULL = new Error('null');

const NOT_IN_A_TRIAL = /* @__PURE__ */ new Error('A trial calls no function of the test.');

export function throwIfTrial({ isTrial }: Run): void {
  if (isTrial) throw NOT_IN_A_TRIAL;
}

/** The test's mistake, as opposed to a field error that it asked for. */
export class FixtureError extends Error {
  override readonly name = 'FixtureError';
  /** Where in the reply, if the mistake is at one place. */
  declare readonly at?: Path;
}

export function pathOf({ run, field, info }: Visit, place: Place): Path {
  const path = field ? [...responsePathAsArray(info.path), ...place.steps] : [];
  return run.fragmentRoot ? path.slice(1) : path;
}

export function mismatchError({ kind, label }: Origin, path: Path, problem: string): FixtureError {
  const where =
    kind === 'data'
      ? formatPath([label, ...path])
      : `${label}, at ${formatPath(path) || 'the root'}`;
  return Object.defineProperty(new FixtureError(`${where}: ${problem}`), 'at', { value: path });
}

/** Runs a check of one layer, and says where a mismatch stands. */
export function checking<T>(visit: Visit, place: Place, origin: Origin, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    throw mismatchError(origin, [...pathOf(visit, place), ...error.path], error.message);
  }
}
