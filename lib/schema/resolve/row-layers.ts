import type * as layers from '../rows/layers';
import type { offsetOf } from '../rows/list';

/** Filled by `enableRows`, as it is for any run that has a `db`. */
export const rowLayers = {} as typeof layers & { offsetOf: typeof offsetOf };
