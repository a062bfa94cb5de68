#!/usr/bin/env node
import '../platform/node';
import { messageOf } from '../messages/show';
import {
  checkCommand,
  help,
  readArguments,
  usageMistake,
  type Values,
  wholeNumber,
} from './arguments';
import type { SourceOptions } from './load-source';
import { asTyped } from './report/yarn';
import { CommandError, complain } from './terminal';

async function main(args: string[]): Promise<void> {
  const { values, positionals, command: tests } = readArguments(asTyped(args));
  const [name, ...files] = positionals;
  if (values.help) return void process.stdout.write(help);
  if (values.version) return void process.stdout.write(`${version()}\n`);
  if (name === undefined)
    throw usageMistake('name a command: serve, schema, record, verify or report.');

  const command = checkCommand(name, values);
  // Only a report that reads no GraphQL itself can do without graphql.
  if (command !== 'report' || values.operations || values.schema || values.fix)
    await import('../platform/node-peers.js');
  if (command === 'record') return record(files, values);
  if (command === 'report') return (await import('./report/index.js')).report(files, tests, values);
  if (files.length === 0) throw usageMistake(`${command} needs a file.`);
  if (command === 'verify') return verify(files, values);

  const source = sourceOptions(values);
  if (command === 'schema') return (await import('./schema.js')).printSchema(files, source);
  const { watch = false, rows, save } = values;
  const listen = listenOptions(values);
  return (await import('./serve.js')).serve(files, { source, listen, watch, rows, save });
}

const version = () => (require('../../package.json') as { version: string }).version;

function listenOptions({ port = '4000', host, cors, 'allow-host': allowedHosts }: Values) {
  return { port: wholeNumber('port', port, 65_535), host, cors, allowedHosts };
}

async function record(files: string[], values: Values): Promise<void> {
  const { url = '', out } = values;
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw usageMistake("record needs --url with the service's http(s) URL.");
  if (!out || files.length > 0) throw usageMistake('record takes the file to write as --out FILE.');
  return (await import('./record.js')).record(
    new URL(url),
    out,
    listenOptions(values),
    values.keep,
  );
}

function sourceOptions(values: Values): SourceOptions {
  const { dialect, seed, 'nested-types': nestedTypes, relation } = values;
  const links = relation?.map((link) => {
    const [, column, target] = /^(.+\..+)=(.+)$/.exec(link) ?? [];
    if (column && target) return [column, target] as const;
    throw usageMistake(`--relation takes posts.author_id=users, not "${link}".`);
  });
  if (dialect === undefined || dialect === 'phony' || dialect === 'json-graphql-server') {
    return { dialect, seed, nestedTypes, relations: links && Object.fromEntries(links) };
  }
  throw usageMistake(`--dialect is json-graphql-server or phony, not "${dialect}".`);
}

async function verify(files: string[], values: Values): Promise<void> {
  const { url: baseUrl = '', header = [], timeout = '10000', 'json-schema': jsonSchema } = values;
  if (!/^https?:\/\//.test(baseUrl))
    throw usageMistake("verify needs --url with the provider's http(s) URL.");
  const headers = header.map((line) => {
    const [, name, value] = /^([^:\s]+):\s*(.*)$/.exec(line) ?? [];
    if (name === undefined || value === undefined)
      throw usageMistake('--header takes "Name: value".');
    return [name, value] as const;
  });
  const options = {
    baseUrl,
    jsonSchema,
    headers: Object.fromEntries(headers),
    timeout: wholeNumber('timeout', timeout, 2 ** 31 - 1),
  };
  return (await import('./verify.js')).verify(files, options);
}

// A reader that has gone, as in `querymock schema FILE | head`, is no reason to crash.
process.stdout.on('error', () => undefined);

void main(process.argv.slice(2))
  .catch((error: unknown) => {
    complain(messageOf(error));
    process.exitCode = error instanceof CommandError ? error.exitCode : 1;
  })
  // A served module may have left timers running.
  .finally(() => process.stdout.write('', () => process.exit()));
