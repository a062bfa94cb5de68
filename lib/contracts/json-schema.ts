import type { ErrorObject, Options, default as Ajv } from 'ajv';
import type addFormats from 'ajv-formats';
import { messageOf, show } from '../messages/show';
import { type Dictionary, isArray, isObject, read } from '../values/kinds';
import { obtain } from '../values/memo';
import { formatPath, type Path } from '../values/path';

import { ContractError } from './contract';

export interface JsonSchema {
  /** A line for each violation, with its path below `root`. */
  violations(value: unknown, root: string): string[];
  /** Valid, and the same for the same seed. */
  sample(seed: number): unknown;
}

/** json-schema-faker, which scripts/build.mjs bundles. */
interface Sampler {
  generateSync: (schema: unknown, options: object) => unknown;
}

const ATTEMPTS = 50;
const validators = new Map<string, Ajv>();

function validatorFor(draft: unknown): Ajv {
  const year = /draft\/(2019|2020)/.exec(String(draft))?.[1] ?? 'ajv';
  return obtain(validators, year, () => {
    const { default: Validator } = require(`ajv/dist/${year}`) as { default: typeof Ajv };
    const options: Options = { allErrors: true, strict: false, logger: false };
    const ajv = new Validator(options);
    (require('ajv-formats') as typeof addFormats)(ajv);
    return ajv;
  });
}

/** @throws a ContractError at `path` if it is not a schema. */
export function compileSchema(given: unknown, path: Path): JsonSchema {
  if (!isObject(given) && typeof given !== 'boolean') {
    throw new ContractError(`it must be a JSON Schema, but it is ${show(given, 60)}.`, path);
  }
  // Without `$schema`, so that drafts 4 and 6 are read as 7.
  const { $schema: draft, ...rest } = isObject(given) ? given : ({} as Dictionary);
  const schema = isObject(given) ? rest : given;
  const ajv = validatorFor(draft);
  let validate;
  try {
    validate = ajv.compile(schema);
  } catch (error) {
    throw new ContractError(`it is not a valid JSON Schema: ${messageOf(error)}`, path);
  } finally {
    if (isObject(schema)) ajv.removeSchema(schema);
  }

  const violations = (value: unknown, root: string) =>
    validate(value) ? [] : (validate.errors ?? []).map((error) => describe(error, value, root));

  return {
    violations,
    sample(seed) {
      const { generateSync } = require('../vendor/sampler') as Sampler;
      const dates = { minDateTime: '2024-01-01T00:00:00Z', maxDateTime: '2024-12-31T23:59:59Z' };
      let problem: string | undefined;
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        try {
          // Optional properties first, as an app is more likely to read them than to rely on their absence.
          const options = {
            ...dates,
            seed: seed + attempt,
            alwaysFakeOptionals: attempt < ATTEMPTS / 2,
          };
          const value = generateSync(schema, options);
          [problem] = violations(value, 'the sample');
          if (problem === undefined) return value;
        } catch (error) {
          problem = messageOf(error);
        }
      }
      throw new ContractError(
        `no valid sample was found (${String(problem)}). Loosen the schema, or add "enum" or "const".`,
        path,
      );
    },
  };
}

function describe(
  { instancePath, message, params }: ErrorObject,
  root: unknown,
  name: string,
): string {
  const path: (string | number)[] = [name];
  let value = root;
  for (const escaped of instancePath.split('/').slice(1)) {
    const key = escaped.replaceAll('~1', '/').replaceAll('~0', '~');
    path.push(isArray(value) ? Number(key) : key);
    value = read(value as Dictionary, key);
  }
  const { missingProperty, additionalProperty } = params as Record<string, string | undefined>;
  if (missingProperty !== undefined)
    return `${formatPath([...path, missingProperty])}: is required, but missing`;
  if (additionalProperty !== undefined)
    return `${formatPath([...path, additionalProperty])}: is not allowed`;
  return `${formatPath(path)}: ${String(message)}, got ${show(value, 60)}`;
}
