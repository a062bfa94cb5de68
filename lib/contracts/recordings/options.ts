import type { RedactOptions } from '../redact';

export type Mode = 'replay' | 'missing' | 'all';

export interface RecordingOptions extends RedactOptions {
  /** `'missing'` records what the file lacks, and `'all'` records anew. By default `QUERYMOCK_RECORD`, or `'replay'`. */
  mode?: Mode;
  /** Variables that do not count, as names or dotted paths: `input.items.*.nonce`. */
  ignoreVariables?: readonly string[];
}
