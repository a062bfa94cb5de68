import type * as layers from '../rows/layers';

/** Filled by `enableRows`, as it is for any run that has a `db`. */
export const rowLayers = {} as typeof layers;
