// A fake is given this as an argument, and nothing else in the engine imports rows/. A page that
// only gives QueryMock a schema can have no rows, and so does not carry their code.
import type { Rows } from '../run/run';
import { storeOf } from './check-rows';
import { entityRow } from './entity-row';
import { attachRow, withoutRowKeys, withRows } from './layers';
import { offsetOf } from './list';
import { type Db, findById } from './model';

const rowsOf = (db: Db): Rows => ({
  withRows: withRows.bind(undefined, db),
  attachRow: attachRow.bind(undefined, db),
  withoutRowKeys: withoutRowKeys.bind(undefined, db),
  offsetOf,
  findById: findById.bind(undefined, db),
  entityRow: entityRow.bind(undefined, db),
});

export const rowSupport = { storeOf, rowsOf };
export type RowSupport = typeof rowSupport;
