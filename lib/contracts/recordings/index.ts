import { checkOptions, checkValue, oneOf, rules, usageError } from '../../messages/options';
import type { Recording } from '../../mocks/recording';
import { isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { redactRules } from '../redact';
import type { Mode, RecordingOptions } from './options';
import { Session } from './session';
import { checkedContracts, recordingFiles, type Store } from './store';

const modeRule = oneOf('replay', 'missing', 'all');

const storeOfContent = memoize((content: object): Store => {
  const contracts = checkedContracts(content);
  return { name: 'the given content', read: () => contracts };
});

export function openRecording(file: unknown, options: RecordingOptions): Recording {
  const owner = 'useRecording';
  checkOptions(owner, options, {
    mode: modeRule,
    ignoreVariables: rules.texts,
    ...redactRules,
  });
  checkValue(owner, 'the file', file, [
    "a path, a file: URL or the file's parsed content",
    (it) => rules.text[1](it) || (typeof it === 'object' && it !== null),
  ]);
  const isPath = typeof file === 'string' || (isObject(file) && typeof file.href === 'string');
  const store = isPath ? recordingFiles.open(file as string | URL) : storeOfContent(file as object);

  const fromEnvironment = store.update
    ? recordingFiles.modeFromEnvironment() || undefined
    : undefined;
  if (options.mode === undefined && fromEnvironment)
    checkValue(owner, 'QUERYMOCK_RECORD', fromEnvironment, modeRule);
  const {
    mode = (fromEnvironment ?? 'replay') as Mode,
    ignoreVariables = [],
    redact = [],
    keep = [],
  } = options;
  if (mode !== 'replay' && !store.update) {
    throw usageError(
      owner,
      `content can only be replayed. To record with "${mode}", give a path, in Node.`,
    );
  }
  return new Session(store, { mode, ignoreVariables, redact, keep });
}
