import { blameCaller } from '../messages/call-site';
import { checkOptions, rules } from '../messages/options';
import { plural } from '../messages/show';
import { platform } from '../platform';
import type { CallLog, CallRecord } from './call-log';

export interface WaitOptions {
  /** Which call to wait for, counting from 1. */
  count?: number;
  /** Real milliseconds, also under fake timers. By default 1000, to beat the runner's timeout. */
  timeout?: number;
}

export function waitForCall<R extends CallRecord, Call>(
  log: CallLog<R>,
  options: WaitOptions,
  toCall: (record: R) => Call,
): Promise<Call> {
  checkOptions('waitForCall', options, { count: rules.positive, timeout: rules.milliseconds });
  const { count = 1, timeout = 1000 } = options;
  const { stack } = new Error();
  const stops: (() => void)[] = [];

  const arrival = new Promise<R>((resolve, reject) => {
    const giveUp = (why: string) => {
      const summary = `${log.owner.subject()} had ${plural(log.count, 'call')}`;
      const lines = [`Waited for call ${count}, but ${why}. ${summary}.`, ...log.owner.hints()];
      reject(blameCaller(new Error(lines.join('\n\n')), stack));
    };
    const check = () => {
      if (log.count < count) return;
      const record = log.records[count - 1 - (log.count - log.records.length)];
      if (record) resolve(record);
      else giveUp('limits.recordedCalls has dropped it');
    };

    check();
    const late = () => giveUp(`it did not come within ${timeout} ms`);
    stops.push(platform.realTimer(late, timeout), log.onCall(check));
    const stopWatching = log.owner.lifetime?.().onEnd(() => {
      // A test that left this promise behind has ended; only one that awaits it should hear.
      call.catch(() => undefined);
      giveUp('cleanup() came first');
    });
    if (stopWatching) stops.push(stopWatching);
  });

  const call = arrival.finally(() => stops.forEach((stop) => stop())).then(toCall);
  return call;
}
