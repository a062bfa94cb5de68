// Tells each fixture finding where its literals are. Loaded only if there is one.
import { messageOf } from '../../messages/show';
import { sourcesFor, trace, type Trace } from '../../report/mend/trace';
import type { Served } from '../../report/served';
import type { Tally } from '../../report/tally';
import type { Fake } from '../../schema/fake';
import { complain } from '../terminal';

export function addSources(served: Served, tally: Tally, fake: Fake | undefined): Trace {
  const problems = new Set<string>();
  const found = trace(served.replies.values(), fake, (error, { test }) =>
    problems.add(`could not follow a reply of ${test.file} to its source: ${messageOf(error)}`),
  );
  const { project, replies } = found;
  for (const [file, error] of project.unreadable)
    problems.add(`could not look for literals in ${project.nameOf(file)}: ${messageOf(error)}`);
  problems.forEach(complain);
  for (const reply of replies) {
    for (const [key, finding] of reply.served.findings)
      tally.addSources(key, sourcesFor(project, reply, finding));
  }
  return found;
}
