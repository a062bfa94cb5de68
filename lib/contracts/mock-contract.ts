import { assertionError } from '../messages/assertion';
import { checkOptions, checkValue, rules } from '../messages/options';
import { indent } from '../messages/show';
import type { Recorder } from '../calls/recorder';
import { toAddress } from '../transports/address';
import { claims, type Route } from '../transports/route';
import { installed } from '../transports/node/install';
import { toHttpReply } from '../http/bodies';
import { HttpHandle, toRecord } from '../http/handle';
import { compareRequest } from './compare-request';
import { type Contract, readContract } from './contract';
import { type ContractOptions, type Terms, toTerms } from './terms';

export interface ContractHandle extends HttpHandle {
  /** Throws unless it was called, and every call agreed with the contract's request. */
  verify(): void;
}

/** @internal */
export const contractRules = { jsonSchema: rules.boolean, seed: rules.count };

export function mockContract(
  contract: Contract,
  options: ContractOptions,
  site: () => string,
): ContractHandle {
  checkOptions('mockContract', options, contractRules);
  const terms = toTerms(readContract(contract), options);
  const { request, response, bodySchema } = terms;
  const address = toAddress('mockContract', request.url);
  const sample = bodySchema?.sample(options.seed ?? 1);
  const reply = bodySchema
    ? {
        ...toHttpReply(response.statusCode, {}, response.headers),
        body: JSON.stringify(sample),
        sent: sample,
      }
    : toHttpReply(response.statusCode, response.body, response.headers);

  const handle = new HttpHandle(
    () => `The contract for ${request.method} ${request.url.split('?')[0] ?? ''} (${site()})`,
  );
  const route: Route = {
    ...address,
    // Contracts may share a URL: the nearest answers, and among equals one that has not yet.
    claim(incoming) {
      const { lines } = compareRequest(terms, toRecord(incoming));
      const fresh = handle.callCount === 0 ? 0.5 : 0;
      const distance = lines.length + (incoming.method === request.method ? 0 : 100);
      return distance === 0 ? claims.agreeingContract + fresh : 1 / (distance + 2 - fresh);
    },
    answer: (incoming) => handle.answer(incoming, () => reply),
  };
  installed().add([route]);
  return Object.assign(handle, { verify: () => assertAgreement(handle, terms) });
}

export function assertContract(
  handle: Pick<Recorder<unknown>, 'callCount'>,
  contract: Contract,
  options: Pick<ContractOptions, 'jsonSchema'>,
): void {
  checkValue('assertContract', 'the handle', handle, [
    "a mock's handle",
    (it) => 'log' in Object(it),
  ]);
  checkOptions('assertContract', options, { jsonSchema: rules.boolean });
  assertAgreement(handle as Recorder<unknown>, toTerms(readContract(contract), options));
}

function assertAgreement(handle: Recorder<unknown>, terms: Terms): void {
  handle.assertCalled();
  const { records, owner } = handle.log;
  const broken = records
    .map((call, index) => ({ ...compareRequest(terms, call), number: index + 1 }))
    .filter(({ lines }) => lines.length > 0);
  const [first] = broken;
  if (!first) return;
  const calls = broken.map(({ number, lines }) => `Call ${number}:\n${indent(lines.join('\n'))}`);
  throw assertionError(
    [`${owner.subject()} got a request that breaks the contract.`, ...calls].join('\n'),
    first,
  );
}
