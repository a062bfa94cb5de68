// The few things that differ between Node and a browser. Web standards are the default, and the
// Node entries put Node's own in their place before anything runs.
import type { Platform } from './types';
import { web } from './web';

export const platform: Platform = { ...web };
