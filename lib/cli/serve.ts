import { unwatchFile, watchFile } from 'node:fs';
import type { Rows } from '../data/read-rows';
import { messageOf } from '../messages/show';
import type { Endpoint } from '../protocol/endpoint';
import { QueryMock } from '../query-mock';
import { type GraphQLRecord, operationLabel } from '../calls/graphql-recorder';
import { startServer } from '../transports/server';
import type { ListenOptions } from '../transports/server/options';
import { copy } from '../values/copy';
import { isArray, isObject } from '../values/kinds';
import { loadSource, type Source, type SourceOptions } from './load-source';
import { readBytes } from '../files/read-text';
import { SaveFile } from './save-file';
import { CommandError, complain, say } from './terminal';

export interface ServeOptions {
  source: SourceOptions;
  listen: ListenOptions;
  watch: boolean;
  save: string | undefined;
}

/** Serves until Ctrl-C. */
export async function serve(file: string, options: ServeOptions): Promise<void> {
  let loaded = readBytes(file);
  const saveFile = options.save === undefined ? undefined : new SaveFile(options.save, file);
  const load = async (bytes: Buffer) => {
    const next = toEndpoint(await loadSource(file, bytes, options.source), file, saveFile);
    if (saveFile?.isSource) saveFile.known = bytes;
    loaded = bytes;
    return next;
  };
  let endpoint = await load(loaded);
  const server = await startServer(() => endpoint, options.listen);

  let broken = false;
  const reload = async () => {
    try {
      const bytes = readBytes(file);
      // Our own saves come by here too.
      if (!bytes.equals((saveFile?.isSource && saveFile.known) || loaded))
        endpoint = await load(bytes);
      else if (!broken) return;
      broken = false;
      say(`Reloaded ${file}`);
    } catch (error) {
      broken = true;
      complain(`${messageOf(error)} Still serving the last good version.`);
    }
  };
  // Polling, because editors replace a file, and a watch on the old one would go deaf.
  let reloading = Promise.resolve();
  if (options.watch)
    watchFile(file, { interval: 100 }, () => void (reloading = reloading.then(reload)));

  const stopped = new Promise((resolve) =>
    process.once('SIGINT', resolve).once('SIGTERM', resolve),
  );
  say(`querymock is serving ${file} at ${server.url}`);
  await stopped;
  unwatchFile(file);
  await server.close();
}

function toEndpoint(
  { fake, queryMock: given }: Source,
  file: string,
  saveFile?: SaveFile,
): Endpoint {
  // Nothing reads the log of a QueryMock that the command made.
  const queryMock =
    given ?? new QueryMock({ schema: fake, autoMock: true, limits: { recordedCalls: 1 } });
  let save: (() => void) | undefined;
  if (saveFile) {
    if (!fake || !('db' in fake))
      throw new CommandError(`--save needs rows, and ${file} holds none.`);
    save = saver(fake.db as Rows, saveFile);
  }
  queryMock.settings.onProblem = ({ message }) =>
    say(`failed: ${message.split('\n\n', 1)[0] ?? ''}`);
  queryMock.settings.onOperation = (record) => {
    if (record.operation === 'mutation') save?.();
    say(logLine(record));
  };
  return queryMock.endpoint;
}

/** A mutation that cannot be saved is undone, so that what is served is always what is on disk. */
function saver(db: Rows, saveFile: SaveFile): () => void {
  let saved = copy(db);
  return () => {
    try {
      saveFile.write(db);
      saved = copy(db);
    } catch (error) {
      Object.assign(db, copy(saved));
      throw new Error(`${messageOf(error)} The mutation was undone.`, { cause: error });
    }
  };
}

function logLine(record: GraphQLRecord): string {
  const response = record.response?.();
  const [error] = isObject(response) && isArray(response.errors) ? response.errors : [];
  const trouble = isObject(error) ? `, with errors: ${String(error.message).slice(0, 200)}` : '';
  return `${operationLabel(record)}: ${record.status ?? 'connection dropped'}${trouble}`;
}
