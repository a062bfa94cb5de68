import type { Diagnosis } from '../../explain/diagnosis';
import { byNearness, likelySlip } from '../../messages/nearest';
import { block, few, indent, show } from '../../messages/show';
import type { PendingOperation } from '../../mocks/pending-operation';
import { versionOf } from '../../platform/node-packages';
import { isRegExp } from '../../values/kinds';
import { explainIn } from '../explain';
import { type Handler, isNamedFor, siteOf } from './handlers';

export function explainUnhandled(handlers: readonly Handler[], pending: PendingOperation) {
  const diagnosis = diagnose(handlers, pending);
  const remedy =
    diagnosis.remedy ?? 'Give msw a handler for it, with server.use() or in setupServer()';
  return explainIn(pending, { ...diagnosis, remedy }, (data) => handlerFor(pending, data));
}

function list(title: string, handlers: readonly Handler[]): string[] {
  const lines = few(handlers, 5, (it) =>
    [it.info?.header, siteOf(it)].filter(Boolean).join(' at '),
  );
  return handlers.length > 0 ? [`${title}:\n${indent(lines.join('\n'))}`] : [];
}

function diagnose(handlers: readonly Handler[], pending: PendingOperation): Diagnosis {
  const { name, kind } = pending.operation;
  const none = (headline: string): Diagnosis => ({ code: 'no-mock', headline, details: [] });
  if (pending.batched) return none("msw's GraphQL handlers do not take a batch.");
  if (pending.operation.document.text === '')
    return none("msw's GraphQL handlers do not take an operation without its text.");
  if (!name) return none('msw has no handler for it, and one by name cannot match it.');

  const named = handlers.filter((it) => isNamedFor(it, name));
  const ofKind = named.filter(({ info }) => [kind, 'all'].includes(String(info?.operationType)));
  if (ofKind.length > 0) {
    const details = list('Handlers that did not take it', ofKind);
    const isUsedUp = ({ isUsed, info }: Handler) =>
      isUsed && info?.operationName === name && isForUrl(info.header, pending.request.url);
    if (ofKind.some(isUsedUp)) {
      const remedy = 'Find why the app sends it again, or leave out the handler\'s "once"';
      const headline = 'its msw handler has { once: true }, and is used up.';
      return { code: 'used-up', headline, details, remedy };
    }
    const { origin, pathname } = pending.request.url;
    const headline = `its msw handler does not match this request to ${origin}${pathname}.`;
    const remedy = "Correct the handler's URL or its predicate, or add a handler";
    return { code: 'request-differs', headline, details, remedy };
  }
  const other = named[0]?.info?.operationType;
  if (other) {
    return {
      code: 'kind-differs',
      expected: other,
      found: kind,
      headline: `its msw handler is for a ${other}.`,
      details: list('Nearest handler', named.slice(0, 1)),
      remedy: `Make its handler one for a ${kind}`,
    };
  }

  const byName = new Map(
    handlers.flatMap((it) => {
      const own = it.info?.operationName;
      return typeof own === 'string' || isRegExp(own) ? [[String(own), it]] : [];
    }),
  );
  const slip = likelySlip(name, byName.keys());
  const nearest = byNearness(name, byName.keys()).map((it) => byName.get(it) as Handler);
  return {
    ...none(`msw has no handler for it.${slip ? ` The nearest is "${slip}".` : ''}`),
    details: list('Its handlers, nearest first', nearest),
  };
}

/** A handler shows its endpoint only in its heading. */
const isForUrl = (header: string, { origin, pathname }: URL) =>
  ['*', origin + pathname, pathname].some((it) => header.endsWith(`(origin: ${it})`));

function handlerFor({ operation, request, batched }: PendingOperation, data: string): string {
  const { name, kind, document } = operation;
  const url = show(request.url.origin + request.url.pathname, 200);
  // msw 3 has only the link, which works in msw 2 as well.
  const graphql = versionOf('msw')?.startsWith('2.') ? 'graphql' : `graphql.link(${url})`;
  const body = block([`data: ${data}`], 0);
  const start =
    batched || document.text === ''
      ? `http.${request.method.toLowerCase()}(${url}, `
      : name
        ? `${graphql}.${kind}(${show(name, 200)}, `
        : `${graphql}.operation(`;
  const reply = batched ? `[${body} /* and one for each other operation */]` : body;
  return `server.use(${start}() => HttpResponse.json(${reply})));`;
}
