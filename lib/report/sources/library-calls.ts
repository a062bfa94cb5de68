// The calls of the language, of Node and of libraries that pass a literal on, or read one from disk.
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { harmlessly } from '../../messages/harmlessly';
import { elementOf, itemsOf } from './members';
import { isJsonFile } from './module';
import { type Call, isCall, isMember, type Literal, nameOf, type Node, unwrapped } from './syntax';
import { type Frame, onlyText, type Reader, REQUIRED, scalar, UNKNOWN, type Value } from './values';

const GIVES_ITS_ARGUMENT =
  /^(JSON\.(parse|stringify)|Object\.freeze|Promise\.resolve|(jest|vi)\.fn|(\w+\.)?(structuredClone|cloneDeep|deepFreeze))$/;
const READS_A_FILE = /^(read(File|Json|JSON)(Sync)?|createReadStream)$/;
const IMPORTS = /^(require|requireActual|importActual)$/;

const paths: Record<string, ((...parts: string[]) => string) | undefined> = {
  join,
  resolve,
  dirname: (path = '') => dirname(path),
  fileURLToPath: (url = '') => fileURLToPath(url),
  URL: (url = '', base) => new URL(url, base).href,
};

/** Nothing for any other call. */
export function wellKnownCall(
  reader: Reader,
  call: Call,
  frame: Frame | undefined,
): Value[] | undefined {
  const { callee } = call;
  const [first, second] = call.arguments;
  const name = nameOf(callee);
  const target = isMember(callee) ? callee.object : undefined;
  const whole = target ? `${nameOf(target)}.${name}` : name;
  const of = (node: Node | undefined) => (node ? reader.evaluate(node, frame) : UNKNOWN);

  if (GIVES_ITS_ARGUMENT.test(whole)) return of(first);
  if (READS_A_FILE.test(name)) return fileAt(reader, first, frame);
  if (name === 'replyWithFile') return fileAt(reader, second, frame);
  if (IMPORTS.test(name) || callee.type === 'Import') {
    const specifier = onlyText(of(first));
    if (specifier === undefined) return fileAt(reader, first, frame);
    return reader.imported(specifier, name.startsWith('require') ? REQUIRED : '*', call);
  }
  if (whole === 'Object.assign') {
    const properties = call.arguments.map((argument) => ({ type: 'SpreadElement', argument }));
    const node = { type: 'ObjectExpression', properties } as Literal;
    return [{ kind: 'object', node, frame, isMerged: true }];
  }
  if (whole === 'process.cwd') return scalar(reader.project.root);
  const toPath =
    Object.hasOwn(paths, name) && (!target || /^(path|url)/.test(whole)) && paths[name];
  if (toPath) {
    const parts = call.arguments.map((it) => onlyText(of(it)));
    const path = parts.includes(undefined)
      ? undefined
      : harmlessly(() => toPath(...(parts as string[])));
    return path === undefined ? undefined : scalar(path);
  }

  const listOf = (items: () => Value[]): Value[] => [{ kind: 'list', items }];
  const itemsIn = (node: Node | undefined) => of(node).flatMap((it) => itemsOf(reader, it));
  const mapped = (list: Node | undefined, callback: Node | undefined) =>
    of(callback).flatMap((it) => {
      const argument = (index: number) => (index === 0 ? itemsIn(list) : UNKNOWN);
      return it.kind === 'function'
        ? reader.returnedIn(reader.enter(it, argument, frame))
        : UNKNOWN;
    });
  const flat = (values: Value[]) =>
    values.flatMap((it) => (it.kind === 'array' || it.kind === 'list' ? itemsOf(reader, it) : it));

  if (whole === 'Array.from')
    return listOf(() => (second ? mapped(first, second) : itemsIn(first)));
  switch (target && name) {
    case 'toString':
      return of(target)
        .filter(({ kind }) => kind !== 'scalar')
        .concat(UNKNOWN);
    case 'map':
      return listOf(() => mapped(target, first));
    case 'flatMap':
      return listOf(() => flat(mapped(target, first)));
    case 'fill':
      return listOf(() => of(first));
    case 'flat':
    case 'concat':
      return listOf(() =>
        flat([...itemsIn(target), ...call.arguments.flatMap((it) => elementOf(reader, it, frame))]),
      );
    case 'filter':
    case 'slice':
    case 'sort':
    case 'toSorted':
    case 'reverse':
    case 'toReversed':
      return of(target).flatMap((it) =>
        it.kind === 'array' || it.kind === 'list' ? listOf(() => itemsOf(reader, it)) : UNKNOWN,
      );
    case 'find':
    case 'at':
    case 'shift':
    case 'pop':
      return itemsIn(target);
    default:
      return undefined;
  }
}

/** The file at that path, or else any JSON file, which only its content can then tell. */
function fileAt(reader: Reader, path: Node | undefined, frame: Frame | undefined): Value[] {
  const textOf = (node: Node | undefined) => node && onlyText(reader.evaluate(node, frame));
  const known = textOf(path);
  const file = known?.startsWith('file:') ? harmlessly(() => fileURLToPath(known)) : known;
  const module = file !== undefined && isJsonFile(file) && reader.project.moduleAt(file);
  if (module) return reader.evaluate(module.root, undefined);

  const joined = path && unwrapped(path);
  const last = file ?? (joined && isCall(joined) ? textOf(joined.arguments.at(-1)) : undefined);
  if (file !== undefined && !isJsonFile(file)) return UNKNOWN;
  return [{ kind: 'file', keys: [], name: last && isJsonFile(last) ? basename(last) : undefined }];
}
