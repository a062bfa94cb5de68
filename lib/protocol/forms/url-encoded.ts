import type { Dictionary } from '../../values/kinds';
import { readJson } from '../plain-http/body';
import { persistedIdKeys } from '../persisted';

const textKeys = ['query', 'operationName', ...persistedIdKeys];
const jsonKeys = ['variables', 'extensions'];
export const parameterKeys = [...textKeys, ...jsonKeys];

/** The parameters of a GET or of a form, in the shape that a JSON body has. */
export function readUrlEncoded(params: URLSearchParams): Dictionary {
  const body: Dictionary = {};
  for (const [key, value] of params) {
    if (textKeys.includes(key)) body[key] = value;
    else if (jsonKeys.includes(key) && value) body[key] = readJson(value, `The "${key}" parameter`);
  }
  return body;
}
