// One of the user's files, parsed. Babel 7 reads all the syntax without a native module; 8 needs Node 22.
import { isUtf8 } from 'node:buffer';
import { parse, parseExpression, type ParserOptions, type ParserPlugin } from '@babel/parser';
import { obtain } from '../../values/memo';
import {
  type Call,
  childrenOf,
  endOf,
  isCall,
  type Node,
  startOf,
  type LazyStatement,
  tokenOf,
} from './syntax';

const modules = new WeakMap<Node, Module>();

export const isJsonFile = (file: string): boolean => /\.json[c5]?$/i.test(file);

function pluginsFor(file: string): ParserPlugin[] {
  if (isJsonFile(file)) return [];
  // In a .ts file, `<T>value` is a cast and no element.
  if (/\.[cm]?ts$/.test(file)) return ['typescript', 'decorators-legacy'];
  return [file.endsWith('.tsx') ? 'typescript' : 'flow', 'jsx', 'decorators-legacy'];
}

/** Any bytes are Latin-1, and so can be written back as they were. */
export function encodingOf(bytes: Buffer): BufferEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe && bytes.length % 2 === 0) return 'utf16le';
  return isUtf8(bytes) ? 'utf8' : 'latin1';
}

/**
 * The expressions of the statements that nothing has looked into, in the file that was parsed last.
 * Those of other files are parsed again if need be, as the trees of a suite would take gigabytes.
 */
let unopened: { of: object; expressions: Map<Node, Node> } | undefined;

export class Module {
  /** With its byte-order mark. */
  readonly text: string;
  readonly encoding: BufferEncoding;
  /** A program, or the value of a JSON file. */
  readonly root: Node;
  /** How many more of the strings that were looked at have single quotes than double. */
  singleQuotes = 0;
  readonly #names = new Map<string, Node[]>();
  readonly #calls = new Map<number, Call[]>();

  /** `file` is its real path. @throws a SyntaxError. */
  constructor(
    readonly file: string,
    readonly bytes: Buffer,
  ) {
    this.encoding = encodingOf(bytes);
    this.text = bytes.toString(this.encoding);
    // Babel takes no hashbang after a byte-order mark.
    const code = this.text.replace(/^(\uFEFF?)#!/, '$1//');
    const options = this.#beginParsing();
    this.root = isJsonFile(file) ? parseExpression(code, options) : parse(code, options).program;
    modules.set(this.root, this);
    this.#link(this.root);
  }

  #beginParsing(): ParserOptions {
    if (unopened?.of !== this) unopened = { of: this, expressions: new Map() };
    const plugins = pluginsFor(this.file);
    return { errorRecovery: true, attachComment: false, sourceType: 'module', plugins };
  }

  /** Gives each node its parent. A statement such as `it(…)` waits until it is read. */
  #link(top: Node): void {
    const waiting = [top];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      for (const child of childrenOf(node)) {
        child.parent = node;
        if (child.type === 'StringLiteral' && node.type !== 'JSXAttribute')
          this.singleQuotes += this.text[startOf(child)] === "'" ? 1 : -1;
        if (child.type === 'ExpressionStatement') this.#putOff(child);
        else waiting.push(child);
      }
    }
  }

  #putOff(statement: LazyStatement): void {
    unopened?.expressions.set(statement, statement.expression as Node);
    statement.expression = this.#open;
  }

  readonly #open = (statement: LazyStatement): Node => {
    const expression = unopened?.expressions.get(statement) ?? this.#parseAgain(statement);
    statement.expression = expression;
    this.#link(statement);
    return expression;
  };

  #parseAgain(statement: Node): Node {
    const { line, column } = statement.loc?.start ?? {};
    const code = this.text.slice(startOf(statement), endOf(statement)).replace(/;$/, '');
    return parseExpression(code, {
      ...this.#beginParsing(),
      startIndex: startOf(statement),
      startLine: line,
      startColumn: column,
      allowYieldOutsideFunction: true,
    });
  }

  /** The call that a stack's frame is at, or all those of its line if a source map is not exact. */
  callsAt(line: number, column: number): Call[] {
    const calls = obtain(this.#calls, line, () => this.#callsOn(line));
    const exact = calls.filter(({ callee }) => tokenOf(callee).loc?.start.column === column - 1);
    return exact.length > 0 ? exact : calls;
  }

  #callsOn(line: number): Call[] {
    const isOnLine = ({ loc }: Node) => !!loc && loc.start.line <= line && line <= loc.end.line;
    return nodesWhere(this.root, isOnLine)
      .filter(isCall)
      .filter(({ callee }) => lineOf(tokenOf(callee)) === line);
  }

  /** Where a name stands before this pattern. The text is searched, which opens no other statement. */
  namesBefore(name: string, pattern: RegExp): Node[] {
    const source = `(?<![\\w$])${name.replaceAll('$', '\\$')}(?=${pattern.source})`;
    return obtain(this.#names, source, () =>
      [...this.text.matchAll(new RegExp(source, 'g'))].flatMap(({ index }) => {
        const around = nodesWhere(this.root, (it) => startOf(it) <= index && index < endOf(it));
        return around.findLast((it) => it.type === 'Identifier' && startOf(it) === index) ?? [];
      }),
    );
  }
}

/** From the outside in, and only inside those that pass. */
function nodesWhere(top: Node, passes: (node: Node) => boolean): Node[] {
  const found = [top];
  for (const node of found)
    for (const child of childrenOf(node)) if (passes(child)) found.push(child);
  return found;
}

export const lineOf = (node: Node): number => node.loc?.start.line ?? 1;

export function moduleOf(node: Node): Module {
  let root = node;
  while (root.parent) root = root.parent;
  return modules.get(root) as Module;
}
