// A fake is given this as an argument, and nothing else in the engine imports rows/. A page that
// only gives QueryMock a schema can have no rows, and so does not carry their code.
import type { Rows } from '../run/run';
import { attachRow, withoutRowKeys, withRows } from './layers';
import { storeOf } from './model/check-rows';
import { type Db, findById } from './model/model';
import { entityRow } from './read/entity';
import { offsetOf } from './select/list';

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
