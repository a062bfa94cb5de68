// Holds the operations that no test sent to `--schema`.
import type { FragmentDefinitionNode, GraphQLFormattedError } from 'graphql';
import { GraphQLError, Kind, print } from '../../documents/graphql';
import type { Operation } from '../../documents/parse';
import { few, indent } from '../../messages/show';
import type { Fake } from '../../schema/fake';
import { hider } from '../../secrets/in-reports';
import { obtain } from '../../values/memo';
import { toReported } from '../causes';
import type { Finding, Named } from '../report';
import { asServerGets } from './as-server-gets';
import type { SourceDocument, SourceOperation, Unparsable } from './find';

interface Defined {
  node: FragmentDefinitionNode;
  document: SourceDocument;
}

/** Makes a function that gives an operation's finding, if it has one. It must have a `node`. */
export function validatorFor(documents: readonly SourceDocument[], fake: Fake) {
  const fragments = new Map<string, Defined[]>();
  for (const document of documents) {
    for (const node of document.ast?.definitions ?? []) {
      if (node.kind === Kind.FRAGMENT_DEFINITION)
        obtain(fragments, node.name.value, () => []).push({ node, document });
    }
  }

  /** The nearest of that name, unless several differ or it is only known when the app runs. */
  function fragmentOf(name: string, from: SourceDocument): Defined | undefined {
    const all = fragments.get(name) ?? [];
    const nearest = [
      all.filter((it) => it.document === from),
      all.filter((it) => it.document.file === from.file),
      all,
    ].find((it) => it.length > 0);
    const [first, ...others] = nearest ?? [];
    if (!first?.document.isComplete) return undefined;
    return others.every(({ node }) => print(node) === print(first.node)) ? first : undefined;
  }

  return (operation: SourceOperation, from: SourceDocument): Finding[] => {
    const { node, line } = operation;
    if (!node) return [];
    let sent: Operation | undefined, errors;
    try {
      sent = asServerGets(node, (it) => fragmentOf(it, from)?.node, fake);
      errors = fake.validate(sent);
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      errors = [error];
    }
    if (errors.length === 0) return [];
    const problems = errors.map((error) => {
      const name = sent && fragmentWith(error, sent);
      const file = name && fragmentOf(name, from)?.document.file;
      return file ? `In the fragment ${name} (${file}): ${error.message}` : error.message;
    });
    return [inSource(operation, { file: from.file, line }, problems, sent)];
  };
}

/** An error's place is in the text that was put together here, and means nothing to the user. */
function fragmentWith({ locations }: GraphQLFormattedError, { document }: Operation) {
  const lines = document.text.split('\n', locations?.[0]?.line ?? 0);
  return /^fragment (\w+)/.exec(lines.findLast((it) => /^\w/.test(it)) ?? '')?.[1];
}

export const syntaxErrors = ({ operations, place, problem }: Unparsable): Finding[] =>
  operations.map((it) => inSource(it, place, [problem]));

function inSource(
  { name, kind }: Named,
  { file, line }: Unparsable['place'],
  problems: readonly string[],
  sent?: Operation,
): Finding {
  const finding = {
    code: 'invalid-in-source',
    operation: name,
    summary: `The ${kind} "${name}", which no test sent, is not valid for the schema.`,
    remedy: `${String(problems[0])} Correct it${sent ? ', or bring the schema up to date' : ''}.`,
    message: `A server would refuse it:\n${indent(few(problems, 5, String).join('\n'))}`,
  } as const;
  const hide = hider({ credentials: [], documents: sent ? [sent.document] : [], values: [] });
  return toReported(finding, { file, title: `line ${line}` }, hide);
}
