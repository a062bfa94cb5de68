import { findSchemaFiles } from '../files/find-files';
import { messageOf } from '../messages/show';
import type { Endpoint } from '../protocol/endpoint';
import { QueryMock } from '../query-mock';
import type { Fake } from '../schema/fake';
import { startServer } from '../transports/server';
import type { ListenOptions } from '../transports/server/options';
import { copy } from '../values/copy';
import {
  addRows,
  type Input,
  loadSource,
  readInput,
  readInputs,
  type Source,
  type SourceOptions,
} from './load-source';
import { logOperations } from './log';
import { SaveFile } from './save-file';
import { CommandError, complain, say, sayAndWait } from './terminal';
import { watch } from './watch';

export interface ServeOptions {
  source: SourceOptions;
  listen: ListenOptions;
  watch: boolean;
  rows: string | undefined;
  save: string | undefined;
}

/** Serves until Ctrl-C. */
export async function serve(locations: readonly string[], options: ServeOptions): Promise<void> {
  const { rows, save } = options;
  const name = locations.join(' ');
  // The last of these holds the rows, if there are any.
  const read = () => [...readInputs(locations), ...(rows === undefined ? [] : [readInput(rows)])];
  let loaded = read();
  const saveFile =
    save === undefined
      ? undefined
      : new SaveFile(save, rows ?? name, rows ? `${name} --rows ${save}` : save);

  const load = async (inputs: Input[], saved?: Buffer) => {
    const last = inputs.at(-1) as Input;
    let source = await loadSource(
      rows === undefined ? inputs : inputs.slice(0, -1),
      options.source,
    );
    if (rows !== undefined)
      source = await addRows(source, save && saved ? { file: save, bytes: saved } : last);
    const next = toEndpoint(source, name, saveFile);
    if (saveFile?.isSource) saveFile.adopt(last.bytes);
    loaded = inputs;
    return next;
  };
  let endpoint = await load(loaded);
  const server = await startServer(() => endpoint, options.listen);

  let broken = false;
  const reload = async () => {
    try {
      const inputs = read();
      const last = inputs.at(-1);
      // Our own saves come by here too.
      const before = ({ file }: Input) =>
        (file === last?.file && saveFile?.isSource && saveFile.known) ||
        loaded.find((it) => it.file === file)?.bytes;
      const changed = inputs.filter((it) => !before(it)?.equals(it.bytes));
      if (changed.length > 0 || inputs.length !== loaded.length) {
        // A new schema goes on from the rows that were saved.
        endpoint = await load(
          inputs,
          changed.some((it) => it === last) ? undefined : saveFile?.known,
        );
      } else if (!broken) return;
      broken = false;
      say(`Reloaded ${changed.map(({ file }) => file).join(', ') || name}`);
    } catch (error) {
      broken = true;
      complain(`${messageOf(error)} Still serving the last good version.`);
    }
  };
  const listed = () => [...findSchemaFiles(locations), ...(rows === undefined ? [] : [rows])];
  const stopWatching = options.watch ? watch(listed, reload) : undefined;

  await sayAndWait(`querymock is serving ${name} at ${server.url}`);
  stopWatching?.();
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
    if (!fake?.db)
      throw new CommandError(`--save needs rows, and ${file} holds none. Add some with --rows.`);
    save = saver(fake, fake.db, saveFile);
  }
  logOperations(queryMock, save);
  return queryMock.endpoint;
}

/** A mutation that cannot be saved is undone, so that what is served is always what is on disk. */
function saver(fake: Partial<Fake>, db: object, saveFile: SaveFile): () => void {
  let saved = copy(db);
  return () => {
    try {
      // A module may use an older copy of this package.
      saveFile.write(fake.toFile?.() ?? db);
      saved = copy(db);
    } catch (error) {
      Object.assign(db, copy(saved));
      throw new Error(`${messageOf(error)} The mutation was undone.`, { cause: error });
    }
  };
}
