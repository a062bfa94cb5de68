import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from './journal';
import type { Tally } from './tally';

type Doubts = Record<'named' | 'unnamed' | 'incomplete', Set<string>>;

/** Resolves to how many processes and threads loaded querymock, and to what they could not see. */
export async function readJournals(folder: string, tally: Tally) {
  const names = readdirSync(folder);
  const doubts: Doubts = { named: new Set(), unnamed: new Set(), incomplete: new Set() };
  for (const name of names) {
    // What follows the last line break is a line that its worker did not live to finish.
    let rest = '';
    for await (const chunk of createReadStream(join(folder, name), 'utf8')) {
      const lines = (rest + String(chunk)).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) add(JSON.parse(line) as Entry, tally, doubts);
    }
  }
  // A global set-up runs outside any test, so one worker without a test file proves nothing.
  const problems = [...doubts.incomplete, ...(doubts.named.size > 0 ? [] : doubts.unnamed)];
  if (problems.length > 0) tally.files.clear();
  return { workers: names.length, problems };
}

function add(entry: Entry, tally: Tally, doubts: Doubts): void {
  switch (entry[0]) {
    case 'named':
    case 'unnamed':
    case 'incomplete':
      return void doubts[entry[0]].add(entry[1]);
    case 'ran':
      return void tally.files.add(entry[1]);
    case 'mock':
      return tally.addMock(entry[1]);
    case 'used':
      return void tally.usedMocks.add(entry[1]);
    case 'finding':
      return tally.addFinding(entry[1]);
    case 'sent': {
      const operation = tally.operation(entry[1]);
      operation.calls++;
      operation.outcomes.pending++;
      return;
    }
    default: {
      const { outcomes } = tally.operation(entry[1]);
      if (entry[0] === 'settled') outcomes.pending--;
      if (entry[2]) outcomes[entry[2]]++;
    }
  }
}
