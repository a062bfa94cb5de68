import { parseArgs } from 'node:util';
import { didYouMean } from '../messages/nearest';
import { messageOf } from '../messages/show';
import { CommandError } from './terminal';

export const help = `Usage:
  querymock serve FILE [options]            serve a fake GraphQL API, with GraphiQL
  querymock schema FILE [options]           print its schema as SDL
  querymock record --url URL --out FILE     stand in for a real service, and record it
  querymock verify CONTRACT... --url BASE   check contract files against a real service
  querymock report [options] [--] COMMAND   run tests, and report on all their mocks
  querymock report --merge FILE...          join the --json reports of a sharded run

FILE is SDL, an introspection result, JSON rows, a recording, a HAR, or a JS module
that exports rows, a fake or a QueryMock. SDL may also be a folder, a glob or several files.

Options of serve:
  -p, --port PORT     by default 4000; 0 picks a free one
  --host HOST         by default 127.0.0.1
  --cors ORIGIN       let this browser origin call too, or * for any (repeatable)
  --allow-host NAME   answer to this host name too (repeatable)
  --rows FILE         for a schema: JSON rows by type name, to query and change
  --watch             reload the files when they change
  --save FILE         write the rows there after each mutation

Options of serve and schema:
  --dialect NAME      for rows: json-graphql-server (the default) or phony
  --nested-types      for rows: make nested objects selectable
  --relation A.B=C    for rows: column B of A holds ids of C (repeatable)
  --seed SEED         pick other generated values

Options of record, besides --port, --cors and --allow-host as for serve:
  --keep PATH         store a value whose name only sounds secret (repeatable)

Options of verify:
  --url BASE          the provider; mutations really run on it
  --header "N: V"     add a header to every request (repeatable)
  --timeout MS        for each request, by default 10000
  --json-schema       payloads and bodies are JSON Schemas

Options of report:
  --fix               mend the fixtures in their source, and check that no test breaks
  --dry-run           with --fix: print a diff, and write nothing
  --all               print every finding, by file
  --schema SOURCE     check every operation and reply against this schema (repeatable)
  --operations GLOB   list the operations in these files that no test sent (repeatable)
  --html FILE         write the whole report as one page
  --json FILE         write it as JSON
  --baseline FILE     fail for a miss or a fixture finding that this file does not hold
  --update-baseline   write that file

  -h, --help          print this
  -v, --version       print the version
`;

const text = { type: 'string' } as const;
const texts = { type: 'string', multiple: true } as const;
const flag = { type: 'boolean' } as const;

const sourceOptions = { dialect: text, 'nested-types': flag, relation: texts, seed: text };
const serverOptions = { port: { ...text, short: 'p' }, cors: texts, 'allow-host': texts };
const byCommand = {
  serve: {
    ...sourceOptions,
    ...serverOptions,
    host: text,
    rows: text,
    watch: flag,
    save: text,
  },
  schema: sourceOptions,
  record: { ...serverOptions, url: text, out: text, keep: texts },
  verify: { url: text, header: texts, timeout: text, 'json-schema': flag },
  report: {
    fix: flag,
    'dry-run': flag,
    all: flag,
    schema: texts,
    operations: texts,
    html: text,
    json: text,
    baseline: text,
    'update-baseline': flag,
    merge: flag,
  },
};
const options = {
  ...byCommand.serve,
  ...byCommand.record,
  ...byCommand.verify,
  ...byCommand.report,
  help: { ...flag, short: 'h' },
  version: { ...flag, short: 'v' },
};

export const usageMistake = (problem: string) =>
  new CommandError(`${problem} See querymock --help.`, 2);

export type Values = ReturnType<typeof readArguments>['values'];

/** `command` is the test command of `report`, whose flags are its own. */
export function readArguments(args: string[]) {
  const [own, command] = splitCommand(args);
  return { ...parse(own), command };
}

/** The command starts after `--`, or else at the first word that belongs to no option. */
function splitCommand(args: string[]): [own: string[], command: string[]] {
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const [name, first] = tokens.filter((it) => it.kind === 'positional');
  if (name?.value !== 'report') return [args, []];

  const dashes = args.includes('--', name.index) ? args.indexOf('--', name.index) : args.length;
  if (first && first.index < dashes) {
    const before = tokens.slice(0, tokens.indexOf(first));
    const names = before.map((it) => it.kind === 'option' && it.name);
    const isFileToMerge = names.includes('merge') || first.value.endsWith('.json');
    // A shell has expanded the glob in `--operations a.ts b.ts -- jest`.
    const isOfGlob =
      /^(operations|schema)$/.test(String(names.at(-1))) && /^[^-]/.test(args[dashes + 1] ?? '');
    if (!isFileToMerge && !isOfGlob) return [args.slice(0, first.index), args.slice(first.index)];
  }
  return [args.slice(0, dashes), args.slice(dashes + 1)];
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(.+?)'/.exec(messageOf(error))?.[1];
    if (unknown === undefined) throw usageMistake(`${messageOf(error).replace(/\.$/, '')}.`);
    throw usageMistake(
      `unknown option ${unknown}.${didYouMean(
        unknown,
        Object.keys(options).map((name) => `--${name}`),
      )}`,
    );
  }
}

export function checkCommand(name: string, values: Values): keyof typeof byCommand {
  if (!Object.hasOwn(byCommand, name)) {
    throw usageMistake(`unknown command "${name}".${didYouMean(name, Object.keys(byCommand))}`);
  }
  const command = name as keyof typeof byCommand;
  const misplaced = Object.keys(values).find((option) => !(option in byCommand[command]));
  if (misplaced) throw usageMistake(`--${misplaced} is not an option of ${command}.`);
  return command;
}

export function wholeNumber(option: string, value: string, most: number): number {
  if (/^\d+$/.test(value) && Number(value) <= most) return Number(value);
  throw usageMistake(`--${option} takes a whole number from 0 to ${most}, not "${value}".`);
}
