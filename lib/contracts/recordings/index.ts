import { checkOptions, checkValue, oneOf, rules, usageError } from '../../messages/options';
import { printOnce, type Warn } from '../../messages/print-warning';
import type { Recording } from '../../mocks/recording';
import { isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { redactRules } from '../redact';
import { isHar, readHar } from './har/read';
import { HarReplay } from './har/replay';
import type { Mode, RecordingOptions } from './options';
import { Session } from './session';
import { checkedContracts, recordingFiles, type Store } from './store';

const modeRule = oneOf('replay', 'missing', 'all');

const storeOfContent = memoize((content: object): Store => {
  const har = isHar(content) ? readHar(content) : undefined;
  const contracts = har?.contracts ?? checkedContracts(content);
  return { name: 'the given content', readHar: () => har, read: () => contracts };
});

export function openRecording(file: unknown, options: RecordingOptions, warn: Warn): Recording {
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

  const har = store.readHar();
  if (har) {
    if ((options.mode ?? 'replay') !== 'replay') {
      const problem = `${store.name} is a HAR, which is only replayed and never written to.`;
      throw usageError(owner, `${problem} To record, name a .json file.`);
    }
    const replay = new HarReplay(har, store.name, options);
    for (const gap of replay.gaps()) warn(gap, printOnce);
    return replay;
  }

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
