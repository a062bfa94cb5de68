import { loadSource, type SourceOptions } from './load-source';
import { readBytes } from '../files/read-text';
import { CommandError, escapeControls } from './terminal';

export async function printSchema(file: string, options: SourceOptions): Promise<void> {
  const { fake } = await loadSource(file, readBytes(file), options);
  if (!fake) throw new CommandError(`${file}: its QueryMock has no schema to print.`);
  process.stdout.write(`${escapeControls(fake.sdl())}\n`);
}
