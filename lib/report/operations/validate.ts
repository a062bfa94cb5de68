// Holds the operations that no test sent to `--schema`.
import type { FragmentDefinitionNode } from 'graphql';
import { GraphQLError, Kind, print } from '../../documents/graphql';
import type { Operation } from '../../documents/parse';
import { invalidFinding } from '../../explain/miss-finding';
import { hider } from '../../secrets/in-reports';
import type { Fake } from '../../schema/fake';
import { obtain } from '../../values/memo';
import { toReported } from '../causes';
import type { Finding } from '../report';
import { asServerGets } from './as-server-gets';
import type { SourceDocument, SourceOperation } from './find';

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
  function fragmentOf(name: string, from: SourceDocument): FragmentDefinitionNode | undefined {
    const all = fragments.get(name) ?? [];
    const nearest = [
      all.filter((it) => it.document === from),
      all.filter((it) => it.document.file === from.file),
      all,
    ].find((it) => it.length > 0);
    const [first, ...others] = nearest ?? [];
    if (!first?.document.isComplete) return undefined;
    return others.every(({ node }) => print(node) === print(first.node)) ? first.node : undefined;
  }

  return ({ node, name, kind, line }: SourceOperation, from: SourceDocument): Finding[] => {
    if (!node) return [];
    let sent: Operation | undefined, errors;
    try {
      sent = asServerGets(node, (it) => fragmentOf(it, from), fake);
      errors = fake.validate(sent);
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      errors = [error];
    }
    if (errors.length === 0) return [];
    // Their places are in the text that was put together here.
    const messages = errors.map(({ message }) => ({ message }));
    const finding = invalidFinding({ node, name: node.name?.value, kind }, messages);
    const summary = `The ${kind} "${name}", which no test sent, is not valid for the schema.`;
    const hide = hider({ credentials: [], documents: sent ? [sent.document] : [], values: [] });
    const place = { file: from.file, title: `line ${line}` };
    return [toReported({ ...finding, code: 'invalid-in-source', summary }, place, hide)];
  };
}
