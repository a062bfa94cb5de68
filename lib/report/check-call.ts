// Holds the calls of a run to `--schema`. It runs in the command, so no test can be changed by it,
// nor timed out by building the schema for its file.
import { operationName } from '../documents/name';
import { parseDocument, pickOperation } from '../documents/parse';
import { checkData, isCheckable } from '../explain/fixtures/check-data';
import { invalidFinding } from '../explain/miss-finding';
import { sketchData } from '../explain/sketch-data';
import { indent } from '../messages/show';
import { type Finding, findingOf } from '../mocks/finding';
import type { Fake } from '../schema/fake';
import { hider } from '../secrets/in-reports';
import { isObject } from '../values/kinds';
import { memoize } from '../values/memo';
import { toReported } from './causes';
import { DATA_HOLE } from './journal';
import { asServerGets } from './operations/as-server-gets';
import type { Checker } from './read-journals';

export function checkerFor(fake: Fake): Checker {
  const fromLink = memoize((document: ReturnType<typeof parseDocument>) => {
    const { node } = pickOperation(document);
    return asServerGets(node, (name) => document.fragments.get(name), fake);
  });

  return ({ name, variables, test, isByLink, credentials, reply, miss }, text) => {
    const document = parseDocument(text, Infinity);
    const operation = pickOperation(document, name);
    const hide = () => hider({ credentials, documents: [document], values: [variables, reply] });
    if (miss) {
      const data = hide()(sketchData({ operation, variables }, fake));
      return [{ ...miss, message: withData(miss.message, data) }];
    }

    let found: Finding[];
    if (reply) {
      const { mock, form, body, isOff } = reply;
      const data = !isOff && isCheckable(body) && body.data;
      if (!isObject(data)) return [];
      found = checkData({ operation, variables, fake, form, data, isByLink }, true).map((it) =>
        findingOf(it.word(), { describe: () => mock }, operationName(operation)),
      );
    } else {
      // A link stands before HttpLink, which takes out what is only for the client.
      const errors = fake.validate(isByLink ? fromLink(document) : operation, variables);
      found = errors.length > 0 ? [invalidFinding(operation, errors)] : [];
    }
    const hideSecrets = found.length > 0 ? hide() : String;
    return found.map((finding) => toReported(finding, test, hideSecrets));
  };
}

/** Fills the hole in a mock to paste, at the indentation of its line. */
function withData(message: string, data: string): string {
  const hole = new RegExp(`^( *)(.*)${DATA_HOLE} *`, 'm');
  return message.replace(hole, (_, by: string, before: string) => indent(before + data, by));
}
