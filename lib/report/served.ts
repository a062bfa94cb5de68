// What a run's mocks replied with, and how its tests ended.
import { obtain } from '../values/memo';
import type { Check, Reply, Result } from './journal';
import type { Finding, Test } from './report';
import { findingKey, testKey } from './tally';

/** One mock's reply to one operation in one test, however often that was sent. */
export interface ServedReply extends Omit<Reply, 'mock' | 'schema'> {
  test: Test;
  document: string;
  name: Check['name'];
  variables: Check['variables'];
  sdl: string | undefined;
  /** By their keys. */
  findings: Map<string, Finding>;
}

export interface Ran extends Test {
  /** Several tests may have one title. */
  passed: number;
  failed: number;
}

export class Served {
  readonly replies = new Map<string, ServedReply>();
  readonly tests = new Map<string, Ran>();

  /** `--fix` also needs the sound replies, since their literals may be shared. */
  constructor(readonly isToFix: boolean) {}

  addReply(check: Check, texts: Map<number, string>, findings: readonly Finding[]): void {
    const { test, name, variables, reply } = check;
    if (!reply?.places || (findings.length === 0 && !this.isToFix)) return;
    // Of the variables, only those of @skip and @include change what is selected.
    const switches = Object.entries(variables).filter(([, it]) => typeof it === 'boolean');
    const { places, body, stated, twins } = reply;
    const key = JSON.stringify([
      test,
      check.document,
      name,
      switches,
      places,
      twins,
      stated ?? body,
    ]);
    const served = obtain(this.replies, key, () => ({
      ...reply,
      test,
      document: texts.get(check.document) ?? '',
      name,
      variables,
      sdl: texts.get(reply.schema ?? -1),
      findings: new Map(),
    }));
    for (const finding of findings) served.findings.set(findingKey(finding), finding);
  }

  addResults(file: string, results: readonly Result[]): void {
    for (const [title, passed] of results) {
      const test = { file, title, passed: 0, failed: 0 };
      obtain(this.tests, testKey(test), () => test)[passed ? 'passed' : 'failed']++;
    }
  }
}
