import type { Path } from '../values/path';
import type { Contract } from './contract';
import { compileSchema, type JsonSchema } from './json-schema';

export interface ContractOptions {
  /** `payload` and `body` are JSON Schemas, not examples. */
  jsonSchema?: boolean;
  /** Picks the samples of JSON Schemas. */
  seed?: number;
}

/** @internal A contract that is ready to check against. */
export interface Terms extends Contract {
  payloadSchema?: JsonSchema;
  bodySchema?: JsonSchema;
}

/** @internal */
export function toTerms(
  contract: Contract,
  { jsonSchema }: ContractOptions,
  path: Path = [],
): Terms {
  if (!jsonSchema) return contract;
  const compile = (schema: unknown, ...at: string[]) =>
    schema === undefined ? undefined : compileSchema(schema, [...path, ...at]);
  return {
    ...contract,
    payloadSchema: compile(contract.request.payload, 'request', 'payload'),
    bodySchema: compile(contract.response.body, 'response', 'body'),
  };
}
