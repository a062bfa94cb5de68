import { show, showDifference, typeName } from '../messages/show';
import { parseJsonOrText } from '../values/json';
import { type Dictionary, isArray, isObject, read } from '../values/kinds';
import { formatPath, type Path } from '../values/path';
import { compareHeaders, type Findings } from './comparison';
import type { Terms } from './terms';

interface Response {
  status: number;
  headers: Record<string, string>;
  text: string;
}

export function compareResponse(terms: Terms, response: Response, isGraphQL: boolean): Findings {
  const { statusCode, body: given } = terms.response;
  const example = typeof given === 'string' ? parseJsonOrText(given) : given;
  const body = parseJsonOrText(response.text);
  const headers = compareHeaders(terms.response.headers, response.headers);

  const lines = [...headers.lines];
  if (response.status !== statusCode) {
    lines.unshift(
      showDifference({ path: ['statusCode'], expected: statusCode, actual: response.status }),
    );
  }
  if (terms.bodySchema) lines.push(...terms.bodySchema.violations(body, 'body'));
  else if (example !== undefined && example !== '')
    lines.push(...shapeDifferences([example], body, ['body']));

  const expectedKeys = terms.bodySchema && isObject(example) ? example.properties : example;
  if (isGraphQL && hasErrors(body) && !hasErrors(expectedKeys)) {
    const messages = [body.errors].flat().map((error) => (isObject(error) ? error.message : error));
    lines.push(`body.errors: the contract has none, but the provider sent ${show(messages, 400)}`);
  }
  return {
    lines,
    expected: { statusCode, headers: headers.expected, body: example },
    actual: { statusCode: response.status, headers: headers.actual, body },
  };
}

function hasErrors(body: unknown): body is Dictionary {
  return isObject(body) && [body.errors ?? []].flat().length > 0;
}

/**
 * Compares keys and types with those of any of the examples, which are all the values that the
 * contract has at this place. Null fits anything, and the provider may send more keys.
 */
function shapeDifferences(all: readonly unknown[], actual: unknown, path: Path): string[] {
  const examples = all.filter((example) => example !== null);
  if (examples.length === 0 || actual === null) return [];
  const alike = examples.filter((example) => typeName(example) === typeName(actual));
  if (alike.length === 0) {
    const types = [...new Set(examples.map(typeName))].join(' or ');
    return [
      `${formatPath(path)}: expected ${types}, got ${typeName(actual)} (${show(actual, 60)})`,
    ];
  }
  if (isArray(actual)) {
    const items = alike.flat();
    return actual.flatMap((item, index) => shapeDifferences(items, item, [...path, index]));
  }
  return isObject(actual) ? objectDifferences(alike as Dictionary[], actual, path) : [];
}

function objectDifferences(examples: Dictionary[], actual: Dictionary, path: Path): string[] {
  // Another member of a union has other fields, of which the contract says nothing.
  const { __typename } = actual;
  const sameType = examples.filter(
    (it) => it.__typename === undefined || __typename === undefined || it.__typename === __typename,
  );
  const lacking = (example: Dictionary) =>
    Object.keys(example).filter((key) => !Object.hasOwn(actual, key));
  const fewest = sameType.reduce((least, it) => Math.min(least, lacking(it).length), Infinity);
  const nearest = sameType.filter((example) => lacking(example).length === fewest);

  return [
    ...(nearest[0] ? lacking(nearest[0]) : []).map(
      (key) => `${formatPath([...path, key])}: in the contract, but missing`,
    ),
    ...Object.keys(actual).flatMap((key) => {
      const values = nearest.map((example) => read(example, key)).filter((it) => it !== undefined);
      return shapeDifferences(values, actual[key], [...path, key]);
    }),
  ];
}
