import { usageError } from '../../messages/options';
import { isArray } from '../../values/kinds';
import { type Contract, readContract } from '../contract';
import type { Har } from './har/read';

/** The same array for as long as its content is the same. */
export type Contracts = readonly Contract[];

/** Where recordings are kept. */
export interface Store {
  /** For messages. */
  name: string;
  /** Its GraphQL, if it is a HAR. The other methods are then of no use. */
  readHar(): Har | undefined;
  /** Nothing, if there is no such file yet. */
  read(): Contracts | undefined;
  /** Replaces the latest content with what `change` makes of it. Left out where it cannot be. */
  update?(change: (contracts: Contracts) => Contracts): Promise<void>;
}

/** Node's entry puts the real ones in place. */
export const recordingFiles = {
  open: (file: string | URL): Store => {
    const advice = 'In a browser, import the file and give its content, which is only replayed.';
    throw usageError('useRecording', `the path ${String(file)} needs Node. ${advice}`);
  },
  modeFromEnvironment: (): string | undefined => undefined,
};

/** Unlike `readContracts`, it keeps them as they are written, since they may be written back. */
export function checkedContracts(content: unknown): Contracts {
  if (!isArray(content)) readContract(content);
  else content.forEach((contract, index) => readContract(contract, [index]));
  return (isArray(content) ? content : [content]) as Contracts;
}
