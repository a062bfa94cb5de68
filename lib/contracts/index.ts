// The rest of this folder loads on first use.
import { captureCallSite } from '../messages/call-site';
import type { Contract } from './contract';
import type * as consumer from './mock-contract';
import type { ContractOptions } from './terms';
import type * as provider from './verify-provider';

const consumerSide = () => require('./mock-contract') as typeof consumer;

/**
 * Serves a contract's response on its URL, for any request there, until `hnock.cleanAll()`.
 * @example
 * const login = mockContract(contract);
 * await logIn('ada');
 * login.verify();
 */
export function mockContract(
  contract: Contract,
  options: ContractOptions = {},
): consumer.ContractHandle {
  return consumerSide().mockContract(contract, options, captureCallSite(mockContract));
}

/** Throws unless the handle, of any kind of mock, was called, and every call agreed with the contract's request. */
export function assertContract(
  handle: { readonly callCount: number },
  contract: Contract,
  options: Pick<ContractOptions, 'jsonSchema'> = {},
): void {
  consumerSide().assertContract(handle, contract, options);
}

/**
 * Sends each contract's request to the real service, even while mocks are active, and rejects with
 * every difference in its responses. A mutation really runs.
 */
export function verifyProvider(
  contracts: Contract | readonly Contract[],
  options: provider.ProviderOptions,
): Promise<void> {
  return (require('./verify-provider') as typeof provider).verifyProvider(contracts, options);
}
