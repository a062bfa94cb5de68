// Under `--schema`, passes each operation and each reply on to the command, which has the schema.
import { isCheckable } from '../../explain/fixtures/check-data';
import { formOf, parsed } from '../../explain/fixtures/check-reply';
import type { Responder } from '../../mocks/mock';
import type { PendingOperation } from '../../mocks/pending-operation';
import { credentialsIn } from '../../secrets/credentials';
import { toJson } from '../../values/json';
import { type Dictionary, isBytes, isObject } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Check } from '../journal';
import { hiderFor } from './hide';
import type { Write } from './write-journal';

/** A document is long, and is sent again and again. */
const documents = new Map<string, number>();

export function checkOf(
  pending: PendingOperation,
  { number, test }: { number: number; test: Check['test'] },
  write: Write,
  reply?: Check['reply'],
): Check {
  const { operation, request, link } = pending;
  const { text } = operation.document;
  const document = obtain(documents, text, () => {
    write(['document', documents.size, text]);
    return documents.size;
  });
  const withoutFiles = (it: object) => (isBytes(it) ? '' : undefined);
  const variables = toJson(pending.variables, 'variables', withoutFiles) as Dictionary;
  const all = credentialsIn(request.headers, request.url.search);
  const shown = all.length > 0 ? text + JSON.stringify([variables, reply]) : '';
  const credentials = all.filter((it) => shown.includes(it));
  const { name } = operation;
  return { call: number, test, document, name, variables, isByLink: !!link, credentials, reply };
}

/** Nothing for a reply that the fixture check leaves alone. */
export function replyOf(pending: PendingOperation, responder: Responder, sent: unknown) {
  const body = parsed(sent);
  if (pending.state.modeFor(responder) === 'off' || !isCheckable(body) || !isObject(body.data))
    return undefined;
  const mock = hiderFor({ call: pending })(responder.describe());
  return { mock, form: formOf(responder), data: body.data };
}
