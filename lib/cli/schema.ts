import { escapeControls } from '../messages/show';
import { loadSource, readInputs, type SourceOptions } from './load-source';
import { CommandError } from './terminal';

export async function printSchema(files: readonly string[], options: SourceOptions): Promise<void> {
  const { fake } = await loadSource(readInputs(files), options);
  if (!fake) throw new CommandError(`${files.join(' ')}: its QueryMock has no schema to print.`);
  process.stdout.write(`${escapeControls(fake.sdl())}\n`);
}
