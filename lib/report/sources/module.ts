// One of the user's files, parsed.
import { isUtf8 } from 'node:buffer';
import { parse, parseExpression, type ParserPlugin } from '@babel/parser';
import type * as ast from '@babel/types';
import { obtain } from '../../values/memo';
import { adopt, type Call, childrenOf, isCall, nameOf, type Node, tokenOf } from './syntax';

const modules = new WeakMap<Node, Module>();

export const isJsonFile = (file: string): boolean => /\.json[c5]?$/i.test(file);

function pluginsFor(file: string): ParserPlugin[] {
  // In a .ts file, `<T>value` is a cast and no element.
  if (/\.[cm]?ts$/.test(file)) return ['typescript', 'decorators-legacy'];
  return [file.endsWith('.tsx') ? 'typescript' : 'flow', 'jsx', 'decorators-legacy'];
}

/** Any bytes are Latin-1, and so can be written back as they were. */
export function encodingOf(bytes: Buffer): BufferEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe && bytes.length % 2 === 0) return 'utf16le';
  return isUtf8(bytes) ? 'utf8' : 'latin1';
}

export class Module {
  /** With its byte-order mark. */
  readonly text: string;
  readonly encoding: BufferEncoding;
  /** A program, or the value of a JSON file. */
  readonly root: Node;
  readonly callsByName = new Map<string, Call[]>();
  /** By the name of the variable that they assign to. */
  readonly assignments = new Map<string, ast.AssignmentExpression[]>();
  /** How many more of its strings have single quotes than double. */
  singleQuotes = 0;
  readonly #callsByLine = new Map<number, Call[]>();

  /** `file` is its real path. @throws a SyntaxError. */
  constructor(
    readonly file: string,
    readonly bytes: Buffer,
  ) {
    this.encoding = encodingOf(bytes);
    this.text = bytes.toString(this.encoding);
    const options = { errorRecovery: true, attachComment: false };
    // Babel takes no hashbang after a byte-order mark.
    const code = this.text.replace(/^(\uFEFF?)#!/, '$1//');
    this.root = isJsonFile(file)
      ? parseExpression(code, options)
      : parse(code, { ...options, sourceType: 'module', plugins: pluginsFor(file) }).program;
    modules.set(this.root, this);
    this.#index();
  }

  #index(): void {
    const waiting = [this.root];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      if (isCall(node)) {
        obtain(this.callsByName, nameOf(node.callee), () => []).push(node);
        obtain(this.#callsByLine, lineOf(tokenOf(node.callee)), () => []).push(node);
      } else if (node.type === 'AssignmentExpression' && node.left.type === 'Identifier')
        obtain(this.assignments, node.left.name, () => []).push(node);
      for (const child of childrenOf(node)) {
        if (child.type === 'StringLiteral' && node.type !== 'JSXAttribute')
          this.singleQuotes += this.text[child.start ?? 0] === "'" ? 1 : -1;
        waiting.push(adopt(node, child));
      }
    }
  }

  /** The call that a stack's frame is at, or all those of its line if a source map is not exact. */
  callsAt(line: number, column: number): Call[] {
    const calls = this.#callsByLine.get(line) ?? [];
    const exact = calls.filter(({ callee }) => tokenOf(callee).loc?.start.column === column - 1);
    return exact.length > 0 ? exact : calls;
  }
}

export const lineOf = (node: Node): number => node.loc?.start.line ?? 1;

export function moduleOf(node: Node): Module {
  let root = node;
  while (root.parent) root = root.parent;
  return modules.get(root) as Module;
}
