// Follows an expression to the literals that it may be. It runs none of the user's code.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { obtain } from '../../values/memo';
import { wellKnownCall } from './library-calls';
import { elementOf, itemsOf, memberOf } from './members';
import { type Module, moduleOf } from './module';
import type { Project } from './project';
import {
  assignedTo,
  callsNamed,
  declarationOf,
  exportsOf,
  functionName,
  type Name,
  pushedTo,
} from './scope';
import {
  ancestorsOf,
  type Call,
  type Fn,
  isCall,
  isFn,
  isMember,
  keyOf,
  nameOf,
  type Node,
  parentOf,
  returnsOf,
  unwrapped,
} from './syntax';
import { isOfOtherTest, tableOf } from './titles';
import {
  type Frame,
  type FunctionValue,
  onlyText,
  type Reader,
  REQUIRED,
  scalar,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from './values';

/** Recursion, and an app that a test reaches into, would have no end. */
const MOST_DEPTH = 12;
const MOST_CALLS = 20_000;

/** What is known of the moment at which a mock was made. */
export interface Moment {
  /** The calls on its stack. */
  stack: readonly Call[];
  testFile: Module | undefined;
  title: string;
}

const isUndefined = (it: Value) => it.kind === 'scalar' && it.value === undefined;

export class Evaluator implements Reader {
  readonly #moment: Moment;
  readonly #known = new Map<Node, Value[]>();
  readonly #frames = new Map<Frame | undefined, Map<Call, Frame[]>>();
  readonly #entered = new Set<string>();
  #calls = 0;

  constructor(
    readonly project: Project,
    readonly dataRead: Set<Node>,
    moment: Moment,
  ) {
    this.#moment = moment;
  }

  evaluate(expression: Node, frame: Frame | undefined): Value[] {
    const node = unwrapped(expression);
    return this.#once(node, frame, () => this.#evaluate(node, frame));
  }

  #once(node: Node, frame: Frame | undefined, find: () => Value[]): Value[] {
    const known = frame?.known ?? this.#known;
    return obtain(known, node, () => {
      // What is defined by itself adds nothing.
      known.set(node, []);
      return [...new Set(find())];
    });
  }

  #evaluate(node: Node, frame: Frame | undefined): Value[] {
    const of = (part: Node) => this.evaluate(part, frame);
    const unknown: Value[] = [{ kind: 'unknown', node, frame }];
    if (isFn(node)) return [{ kind: 'function', node, frame }];
    if (isCall(node)) {
      const frames = this.framesOf(node, frame);
      if (frames.length > 0) return frames.flatMap((it) => this.returnedIn(it));
      return wellKnownCall(this, node, frame) ?? unknown;
    }
    if (isMember(node)) {
      if (node.object.type === 'MetaProperty') return ofModule(nameOf(node), moduleOf(node));
      const key = node.computed ? onlyText(of(node.property)) : nameOf(node);
      return of(node.object).flatMap((it) => memberOf(this, it, key));
    }
    switch (node.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return [{ kind: 'scalar', value: node.value, node }];
      case 'NullLiteral':
        return [{ kind: 'scalar', value: null, node }];
      case 'ObjectExpression':
        return [{ kind: 'object', node, frame }];
      case 'ArrayExpression':
        return [{ kind: 'array', node, frame }];
      case 'Identifier':
        return this.#named(node, frame);
      case 'ConditionalExpression':
        return [...of(node.consequent), ...of(node.alternate)];
      case 'LogicalExpression': {
        const isResult = (it: Value) => {
          if (it.kind !== 'scalar') return node.operator !== '&&' || it.kind === 'unknown';
          if (node.operator === '??') return it.value !== undefined && it.value !== null;
          return !!it.value === (node.operator === '||');
        };
        const left = of(node.left);
        const isDecided = left.every((it) => it.kind !== 'unknown' && isResult(it));
        return [...left.filter(isResult), ...(isDecided ? [] : of(node.right))];
      }
      case 'UnaryExpression':
        return node.operator === '-' && node.argument.type === 'NumericLiteral'
          ? [{ kind: 'scalar', value: -node.argument.value, node }]
          : unknown;
      case 'TemplateLiteral': {
        const parts = node.expressions.map((it) => onlyText(of(it)));
        if (parts.includes(undefined)) return unknown;
        const raw = node.quasis.map(({ value }) => value.cooked);
        const value = String.raw({ raw: raw as string[] }, ...parts);
        return parts.length > 0 ? scalar(value) : [{ kind: 'scalar', value, node }];
      }
      case 'BinaryExpression': {
        const sides = node.operator === '+' ? [node.left, node.right].map(of) : [UNKNOWN];
        const isText = sides
          .flat()
          .every((it) => it.kind === 'scalar' && typeof it.value === 'string');
        const parts = sides.map(onlyText);
        return isText && !parts.includes(undefined) ? scalar(parts.join('')) : unknown;
      }
      default:
        return unknown;
    }
  }

  #named(use: Name, from: Frame | undefined): Value[] {
    const name = declarationOf(use);
    if (!name) {
      if (use.name === 'undefined') return UNDEFINED;
      return use.name.startsWith('__') ? ofModule(use.name.slice(2), moduleOf(use)) : UNKNOWN;
    }
    let frame = from;
    const around = frame && ancestorsOf(name);
    while (frame && !around?.includes(frame.fn)) frame = frame.outer;

    const find = (): Value[] => {
      const assigned = this.#ofThisTest(assignedTo(name)).flatMap((it) => this.evaluate(it, frame));
      const values = [...this.#bound(name, frame), ...assigned];
      const pushed = this.#ofThisTest(pushedTo(name));
      if (pushed.length === 0) return values;
      const items = () => [
        ...values.flatMap((it) => itemsOf(this, it)),
        ...pushed.flatMap((it) => elementOf(this, it, frame)),
      ];
      return [{ kind: 'list', items }];
    };
    // An export's name is its own declaration, and is being evaluated already.
    return name === use ? find() : this.#once(name, frame, find);
  }

  #ofThisTest<T extends Node>(nodes: T[]): T[] {
    const { testFile, title } = this.#moment;
    if (nodes.length < 2) return nodes;
    const own = nodes.filter((it) => moduleOf(it) !== testFile || !isOfOtherTest(it, title));
    return own.length > 0 ? own : nodes;
  }

  /** What a declaration gives to a name, or to a pattern around it. */
  #bound(target: Node, frame: Frame | undefined): Value[] {
    const owner = parentOf(target) as Node;
    const whole = parentOf(owner) as Node;
    if (isFn(owner)) {
      const index = (owner.params as Node[]).indexOf(target);
      return index < 0 ? this.evaluate(owner, frame) : this.#parameter(owner, index, frame);
    }
    switch (owner.type) {
      case 'VariableDeclarator': {
        const loop = parentOf(whole);
        // A counter does not keep its first value.
        const isCounter =
          owner.init?.type === 'NumericLiteral' && 'kind' in whole && whole.kind !== 'const';
        if (owner.init) return isCounter ? UNKNOWN : this.evaluate(owner.init, frame);
        if (loop?.type !== 'ForOfStatement')
          return loop?.type === 'ForInStatement' ? UNKNOWN : UNDEFINED;
        return this.evaluate(loop.right, frame).flatMap((it) => itemsOf(this, it));
      }
      case 'AssignmentPattern': {
        const given = this.#bound(owner, frame);
        const mayBeLeftOut = given.some((it) => it.kind === 'unknown' || isUndefined(it));
        const otherwise = mayBeLeftOut ? this.evaluate(owner.right, frame) : [];
        return [...given.filter((it) => !isUndefined(it)), ...otherwise];
      }
      case 'ObjectProperty': {
        const key = keyOf(owner.key, owner.computed);
        return this.#bound(whole, frame).flatMap((it) => memberOf(this, it, key));
      }
      case 'ArrayPattern': {
        const key = String((owner.elements as unknown[]).indexOf(target));
        return this.#bound(owner, frame).flatMap((it) => memberOf(this, it, key));
      }
      case 'RestElement': {
        // The rest of an object lacks some keys, but still leads to the mocks among the others.
        if (!isFn(whole)) return [...this.#bound(whole, frame), ...UNKNOWN];
        return [{ kind: 'list', items: () => this.#parameter(whole, -whole.params.length, frame) }];
      }
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier': {
        const from = whole.type === 'ImportDeclaration' ? whole.source.value : '';
        if (owner.type === 'ImportSpecifier')
          return this.imported(from, keyOf(owner.imported), owner);
        return this.imported(
          from,
          owner.type === 'ImportDefaultSpecifier' ? 'default' : '*',
          owner,
        );
      }
      default:
        return UNKNOWN;
    }
  }

  /** Of the call that is being followed, or else of those that can have been made. */
  #parameter(fn: Fn, index: number, frame: Frame | undefined): Value[] {
    if (frame?.fn === fn) return frame.argument(index);
    const callsIt = ({ callee }: Call) =>
      this.evaluate(callee, undefined).some((it) => it.kind === 'function' && it.node === fn);
    const { stack, testFile } = this.#moment;
    let calls = stack.filter(callsIt);
    if (calls.length === 0) {
      const modules = [...new Set([moduleOf(fn), testFile])];
      const name = functionName(fn);
      const named = modules.flatMap((it) => (it && name ? callsNamed(it, name) : []));
      calls = this.#ofThisTest(named.filter(callsIt));
    }
    if (calls.length > 0) return calls.flatMap((it) => this.#argument(it, index, undefined));

    const taker = parentOf(fn) as Node;
    if (!isCall(taker)) return UNKNOWN;
    const isLoop = isMember(taker.callee) && /^(forEach|map|flatMap)$/.test(nameOf(taker.callee));
    const table = tableOf(taker);
    const list = isLoop && index === 0 ? (taker.callee as { object: Node }).object : table;
    const rows = list ? this.evaluate(list, frame).flatMap((it) => itemsOf(this, it)) : UNKNOWN;
    return rows.flatMap((row) => {
      const isSpread =
        table && row.kind === 'array' && nameOf((taker.callee as Call).callee) === 'each';
      return isSpread ? memberOf(this, row, String(index)) : index === 0 ? row : UNKNOWN;
    });
  }

  /** A negative index stands for the rest: -1 is all of them, and -2 all but the first. */
  #argument({ arguments: given }: Call, index: number, frame: Frame | undefined): Value[] {
    if (index < 0) return given.slice(-index - 1).flatMap((it) => elementOf(this, it, frame));
    if (given.slice(0, index + 1).some(({ type }) => type === 'SpreadElement')) return UNKNOWN;
    return given[index] ? this.evaluate(given[index], frame) : UNDEFINED;
  }

  /** One for each of the user's functions that the call may be of. */
  framesOf(call: Call, frame: Frame | undefined): Frame[] {
    if (call.type === 'NewExpression') return [];
    const argument = (index: number) => this.#argument(call, index, frame);
    const callees = this.evaluate(call.callee, frame).filter((it) => it.kind === 'function');
    if (callees.length === 0) return [];
    return obtain(
      obtain(this.#frames, frame, () => new Map()),
      call,
      () => callees.flatMap((it) => this.enter(it, argument, frame) ?? []),
    );
  }

  enter(callee: FunctionValue, argument: Frame['argument'], caller?: Frame): Frame | undefined {
    const depth = Math.max(caller?.depth ?? 0, callee.frame?.depth ?? 0) + 1;
    if (depth > MOST_DEPTH || ++this.#calls > MOST_CALLS) return undefined;
    return { fn: callee.node, argument, outer: callee.frame, depth, known: new Map() };
  }

  returnedIn(frame: Frame | undefined): Value[] {
    if (!frame) return UNKNOWN;
    const returns = returnsOf(frame.fn);
    if (returns.length === 0) return UNDEFINED;
    return returns.flatMap((it) => (it ? this.evaluate(it, frame) : UNDEFINED));
  }

  imported(specifier: string, name: string | undefined, importer: Node): Value[] {
    const files = this.project.resolve(specifier, moduleOf(importer));
    const modules = files.flatMap((file) => this.project.moduleAt(file) ?? []);
    const values = modules.flatMap((it) => this.exported(it, name));
    return values.length > 0 ? values : UNKNOWN;
  }

  /** Nothing if it has no such export. Without a name, it is any of them. */
  exported(module: Module, name: string | undefined): Value[] {
    const { root, file } = module;
    const { named, stars, whole } = exportsOf(module);
    if (name === REQUIRED && whole) return this.evaluate(whole, undefined);
    if (name === REQUIRED || name === '*') return [{ kind: 'module', module }];
    if (name === undefined) return [...named.keys()].flatMap((it) => this.exported(module, it));

    const own = named.get(name);
    if (own && 'node' in own) return this.evaluate(own.node, undefined);
    if (!own && whole) {
      const values = this.evaluate(whole, undefined);
      return name === 'default' ? values : values.flatMap((it) => memberOf(this, it, name));
    }
    if (!own && name === 'default') return [{ kind: 'module', module }];
    // Modules may export all of each other.
    const key = `${file}\0${name}`;
    if (this.#entered.has(key)) return [];
    this.#entered.add(key);
    let values = own ? this.imported(own.from, own.name, root) : [];
    for (const from of stars) {
      if (values.length === 0 || values === UNKNOWN) values = this.imported(from, name, root);
    }
    this.#entered.delete(key);
    return values;
  }
}

/** `__dirname`, `import.meta.url` and their like. */
function ofModule(name: string, { file }: Module): Value[] {
  if (name === 'url') return scalar(pathToFileURL(file).href);
  if (name === 'dirname') return scalar(dirname(file));
  return name === 'filename' ? scalar(file) : UNKNOWN;
}
