// The answers that a response in a HAR file holds.
import { harmlessly } from '../../../messages/harmlessly';
import { parseExact, stringifyExact } from '../../../values/exact-json';
import { type Dictionary, isArray, isObject } from '../../../values/kinds';
import { type Answer, answerFrom, bodyOf, isResult } from '../answer';
import { partOf, type ReadAttached, readBody } from './message';
import { wholeText } from './streams';

/** One for each of `count` operations. Nothing if the body is missing, or is a success that is not GraphQL. */
export function answersIn(
  response: Dictionary,
  count: number,
  readAttached?: ReadAttached,
): Answer[] | undefined {
  const content = partOf(response, 'content');
  const body = readBody(response.headers, content, readAttached);
  // A browser saves a 304 with the body from its cache.
  const status = response.status === 304 ? 200 : Number(response.status);
  const answer = (text: string) =>
    answerFrom({ status, headers: { 'content-type': body.type }, text });

  const text = harmlessly(() => wholeText(body)) ?? '';
  const parsed = harmlessly(() => parseExact(text));
  if (isArray(parsed) && parsed.length === count && parsed.every(isResult))
    return parsed.map((result) => answer(stringifyExact(result)));
  const isWhole = status >= 400 ? text !== '' || content.size === 0 : isResult(parsed);
  return isWhole ? Array.from({ length: count }, () => answer(text)) : undefined;
}

/** The first half of the handshake of automatic persisted queries. */
export function asksForText(answer: Answer): boolean {
  if (!/persisted_?query_?not_?(found|supported)/i.test(String(answer.body))) return false;
  const body = bodyOf(answer);
  return !(isObject(body) && body.data);
}
