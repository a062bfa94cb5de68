// The engine reaches rows through slots, so that a page that only gives QueryMock a schema, and
// can have no rows, does not carry their code.
import { rowStores } from '../fake-settings';
import { rowLayers } from '../resolve/row-layers';
import { storeOf } from './check-rows';
import { attachRow, entityRow, withoutRowKeys, withRows } from './layers';
import { offsetOf } from './list';

/** Call it before making a fake that may be given `rows`, at once or by `extend`. */
export function enableRows(): void {
  Object.assign(rowStores, { storeOf });
  Object.assign(rowLayers, { attachRow, entityRow, offsetOf, withoutRowKeys, withRows });
}
