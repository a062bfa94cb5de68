// Tests make their mocks anew, so it takes a rule to say that two of them are one mock.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { captureStack } from '../../messages/capture-stack';
import { harmlessly } from '../../messages/harmlessly';
import { placesAsRun } from '../../messages/read-stack';
import type { MockedResponse } from '../../mocks/apollo/types';
import { operationOf } from '../../mocks/match/target';
import type { Mock } from '../../mocks/mock';
import { memoize } from '../../values/memo';
import type { UnusedMock } from '../report';

type Identity = Pick<UnusedMock, 'id' | 'operation' | 'place'>;

/** Our own, and a few more to reach the user's. */
const FRAMES = 8;

/** `listed` is for an item of a provider's array, which React registers from no line of the user's. */
export function identify(
  { target, response }: Mock,
  pathOf: (file: string) => string,
  listed?: { file: string; index: number },
): Identity {
  const operation = operationOf(target);
  const [caller] = listed ? [] : placesAsRun(captureStack(identify, FRAMES));
  const path = pathOf(listed?.file ?? (caller ? resolve(caller.file) : ''));
  const position = caller ? `${caller.line}:${caller.column}` : '';
  const id = `${operation} ${response ? contentOf(response) : `${path}:${position}`}`;
  return { id, operation, place: listed ? `${path}, mocks[${listed.index}]` : path };
}

const contentOf = memoize((response: object) => {
  const { request, result, error, delay } = response as MockedResponse;
  return digestOf([request.variables, result, error?.message, String(delay)], String(delay));
});

/** `ifCircular` stands for such data, which Apollo takes too. */
export function digestOf(value: unknown, ifCircular = ''): string {
  const asText = (_: string, it: unknown) =>
    typeof it === 'function' || typeof it === 'bigint' ? String(it) : it;
  const text = harmlessly(() => JSON.stringify(value, asText)) ?? ifCircular;
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}
