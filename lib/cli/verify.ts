import { ContractError } from '../contracts/contract';
import { prepareChecks, type ProviderOptions, runChecks } from '../contracts/verify-provider';
import { plural } from '../messages/show';
import { inFile, parseJson } from '../files/read-json';
import { readText } from '../files/read-text';
import { CommandError, say } from './terminal';

/** Reads all the files before it sends anything, as a request may change the provider's data. */
export async function verify(files: readonly string[], options: ProviderOptions): Promise<void> {
  const checks = files.flatMap((file) => {
    const text = readText(file);
    try {
      return prepareChecks(parseJson(text, file), options).map((check) => ({
        ...check,
        label: `${file}: ${check.label}`,
      }));
    } catch (error) {
      throw error instanceof ContractError ? inFile(error, file, text) : error;
    }
  });

  const results = await runChecks(checks);
  for (const { label, lines, note } of results) {
    say(`${lines.length > 0 ? 'FAIL' : 'ok  '} ${label}`);
    for (const line of note ? [note] : lines) say(`       ${line}`);
  }
  const broken = results.filter(({ lines }) => lines.length > 0).length;
  const total = plural(results.length, 'contract');
  if (broken > 0) throw new CommandError(`the provider breaks ${broken} of ${total}.`);
  say(`The provider keeps ${total}.`);
}
