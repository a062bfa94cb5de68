import { canonical } from '../../values/json';
import type { Dictionary } from '../../values/kinds';
import type { Contract } from '../contract';
import { echoRemover } from '../../secrets/echoes';
import { type Answer, bodyOf, withBody } from './answer';
import type { Catalogue, Question } from './catalogue';
import type { Contracts } from './store';

/**
 * Makes a contract the answer number `position` to its question. Returns the same array if replay
 * would give that answer already, which is why recording the same traffic changes no byte.
 * `revise` may change the answer in view of the one that it replaces.
 */
export function addAnswer(
  all: Contracts,
  given: Contract,
  position: number,
  catalogue: Catalogue,
  revise?: (replaced: Answer) => Answer,
): Contracts {
  const question = catalogue.questionOf(given) as Question;
  const isAnswer = (contract: Contract) => catalogue.questionOf(contract)?.key === question.key;
  const answers = all.filter(isAnswer);
  const answerAt = (index: number) => answers[index] ?? answers.at(-1);
  const current = answerAt(position);
  const added = current && revise ? { ...given, response: revise(current.response) } : given;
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

/** A token may come under any name, and show what it is only when it is sent as a credential. */
export function withoutSecrets(all: Contracts, secrets: ReadonlySet<string>): Contracts {
  if (secrets.size === 0) return all;
  const withoutEchoes = echoRemover(secrets);
  const cleaned = all.map((contract) => {
    const { request, response } = contract;
    const payload = Object(request.payload) as Dictionary;
    const before = [payload.variables, bodyOf(response)];
    const after = withoutEchoes(before);
    if (after === before) return contract;
    const [variables, body] = after as unknown[];
    return {
      ...contract,
      request: variables ? { ...request, payload: { ...payload, variables } } : request,
      response: withBody(response, body),
    };
  });
  return cleaned.every((contract, index) => contract === all[index]) ? all : cleaned;
}
