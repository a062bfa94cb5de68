import { canonical } from '../../values/json';
import { type Dictionary, isArray, isObject, read } from '../../values/kinds';
import type { Contract } from '../contract';
import { echoRemover, REDACTED } from '../echoes';
import type { Catalogue, Question } from './catalogue';
import type { Contracts } from './store';

/**
 * Makes a contract the answer number `position` to its question. Returns the same array if replay
 * would give that answer already, which is why recording the same traffic changes no byte.
 */
export function addAnswer(
  all: Contracts,
  given: Contract,
  position: number,
  catalogue: Catalogue,
): Contracts {
  const question = catalogue.questionOf(given) as Question;
  const isAnswer = (contract: Contract) => catalogue.questionOf(contract)?.key === question.key;
  const answers = all.filter(isAnswer);
  const answerAt = (index: number) => answers[index] ?? answers.at(-1);
  const current = answerAt(position);
  const added = {
    ...given,
    response: maskedLike(given.response, current?.response) as Contract['response'],
  };
  if (current && canonical(current.response) === canonical(added.response)) return all;

  // The later answers followed from one that is now out of date, so they go.
  const earlier = Array.from({ length: position }, (_, index) => answerAt(index) ?? added);
  const { metadata } = answers[position] ?? {};
  const fresh = [...earlier, metadata === undefined ? added : { ...added, metadata }];
  // The last answer repeats by itself.
  const isRepeat = (one?: Contract) => one && canonical(one.response) === canonical(added.response);
  while (isRepeat(fresh.at(-2))) fresh.pop();

  // In order of name and meaning, whatever order the requests came in. Nothing else is moved.
  const comesLater = (contract: Contract) => {
    const { name = '', key = '' } = catalogue.questionOf(contract) ?? {};
    return name === question.name ? key > question.key : name > question.name;
  };
  const place = all.findIndex(current ? isAnswer : comesLater);
  if (place < 0) return [...all, ...fresh];
  return [...all.slice(0, place), ...fresh, ...all.slice(place).filter((it) => !isAnswer(it))];
}

/** What an earlier run found out to be a secret stays one. */
function maskedLike(value: unknown, earlier: unknown): unknown {
  if (earlier === REDACTED && typeof value === 'string') return REDACTED;
  if (isArray(value) && isArray(earlier))
    return value.map((it, index) => maskedLike(it, earlier[index]));
  if (!isObject(value) || !isObject(earlier)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, it]) => [key, maskedLike(it, read(earlier, key))]),
  );
}

/** A token may come under any name, and show what it is only when it is sent as a credential. */
export function withoutSecrets(all: Contracts, secrets: ReadonlySet<string>): Contracts {
  if (secrets.size === 0) return all;
  const withoutEchoes = echoRemover(secrets);
  const cleaned = all.map((contract) => {
    const { request, response } = contract;
    const payload = Object(request.payload) as Dictionary;
    const before = [payload.variables, response.body];
    const after = withoutEchoes(before);
    if (after === before) return contract;
    const [variables, body] = after as unknown[];
    return {
      ...contract,
      request: variables ? { ...request, payload: { ...payload, variables } } : request,
      response: { ...response, body },
    };
  });
  return cleaned.every((contract, index) => contract === all[index]) ? all : cleaned;
}
