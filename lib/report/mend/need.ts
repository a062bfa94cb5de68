// What a reply's data needs, before it is known which literal is to get it.
import type { Field } from '../../explain/fixtures/selection';
import type { DataCode } from '../../mocks/finding';
import type { Fake } from '../../schema/fake';
import type { Shape } from '../../schema/shapes/shapes';
import type { Path } from '../../values/path';
import type { Spot } from '../sources/spot';

/** A field that wants a value. */
export interface Want {
  field: Field;
  /** Without a schema there is none. */
  typed?: { fake: Fake; shape: Shape; parent: string } | undefined;
  /** The same for every object that a cache takes for this one. */
  entity?: string | undefined;
  /** The value that another of those has. */
  same?: { spot: Spot; field: Field } | undefined;
}

export type Action =
  | { action: 'add'; key: string; want: Want }
  /** Adds the name of a type. */
  | { action: 'state'; key: string; value: string }
  | { action: 'rename'; key: string; from: string }
  | { action: 'respell'; token: Spot; value: string }
  | { action: 'unwrap' }
  /** Without a reason, it is none of the mistakes that can be mended. */
  | { action: 'leave'; why?: string };

/** `code` and `subject` are those of the finding. `spot` is the object, at `path` in the data. */
export type Need = Action & { code: DataCode; subject: string; spot: Spot; path: Path };
