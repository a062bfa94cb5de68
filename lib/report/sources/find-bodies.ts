// From a piece of a test to every `{ data }` that it leads to.
import type { Evaluator } from './evaluate';
import { elementOf, itemsOf, layoutsOf, memberOf } from './members';
import { moduleOf } from './module';
import { declarationOf, type Name } from './scope';
import {
  type Call,
  childrenOf,
  headOf,
  isCall,
  isMember,
  nameOf,
  type Node,
  parentOf,
  textOf,
  unwrapped,
} from './syntax';
import { declaresOtherTest } from './titles';
import { type Frame, UNKNOWN, type Value } from './values';

/** No other body is under these keys, and a document may lead to a huge generated file. */
const HOLDS_NO_REPLY = /^(data|request|query|variables|args|cache)$/;
/** An assertion has its own copy of the data. */
const ASSERTS = /^(expect|assert|snapshot)$/;

export interface Wanted {
  title: string;
  operation: string | undefined;
  isSubscription: boolean;
}

export class BodyFinder {
  /** What the data may be, for each `{ data }`, in the order in which the code gives them. */
  readonly data: Value[][] = [];
  /** All the objects on the way, for a body that has no object as its `data`. */
  readonly objects: Value[] = [];
  readonly #seen = new Set<Value>();
  readonly #entered = new Set<Frame>();
  readonly #evaluator: Evaluator;
  readonly #wanted: Wanted;

  constructor(evaluator: Evaluator, wanted: Wanted) {
    this.#evaluator = evaluator;
    this.#wanted = wanted;
  }

  /** The call that made a mock. nock's `post` is followed by the `reply` that has the body. */
  fromCall(call: Call): void {
    let last: Node | undefined = call;
    while (last && !(isCall(last) && nameOf(last.callee).startsWith('reply'))) {
      const member: Node | undefined = parentOf(last);
      last = member && isMember(member) && member.object === last ? parentOf(member) : undefined;
    }
    this.#call(last && isCall(last) ? last : call, undefined);
  }

  fromCode(code: Node, frame?: Frame): void {
    const node = unwrapped(code);
    if (isCall(node)) {
      if (ASSERTS.test(nameOf(headOf(node))) || declaresOtherTest(node, this.#wanted.title)) return;
      // The earlier calls of a chain.
      const before = isMember(node.callee) && unwrapped(node.callee.object);
      if (before && isCall(before)) this.fromCode(before, frame);
      this.#call(node, frame);
    } else if (node.type === 'VariableDeclarator') {
      // Any other value counts only where it is used.
      const init = node.init && unwrapped(node.init);
      if (init && isCall(init) && this.#isRun(init, frame)) this.fromCode(init, frame);
    } else if (node.type === 'JSXOpeningElement') {
      for (const it of node.attributes) this.fromCode(it, frame);
      this.#component(node.name, frame);
    } else if (/^(Program|JSX|Switch|Catch|VariableDeclaration)|Statement$/.test(node.type)) {
      for (const child of childrenOf(node)) this.fromCode(child, frame);
    } else if (!/Declaration$|^TS/.test(node.type))
      this.#values(this.#evaluator.evaluate(node, frame), node);
  }

  /** Whether the call does something, as against making data that may never be used. */
  #isRun(call: Call, frame: Frame | undefined): boolean {
    const isData = ({ kind }: Value) => kind !== 'unknown' && kind !== 'scalar';
    return (
      this.#evaluator.framesOf(call, frame).length > 0 ||
      !this.#evaluator.evaluate(call, frame).some(isData)
    );
  }

  #call(call: Call, frame: Frame | undefined): void {
    const evaluator = this.#evaluator;
    const name = nameOf(call.callee);
    const [first] = call.arguments;
    const handled = /^(query|mutation)$/.test(name) ? textOf(first) : undefined;
    if (handled !== undefined && handled !== this.#wanted.operation) return;
    if (name === 'next' && first && this.#wanted.isSubscription)
      return void this.data.push(evaluator.evaluate(first, frame));

    const results = evaluator.evaluate(call, frame);
    const frames = evaluator.framesOf(call, frame);
    for (const inner of frames) this.#body(inner);
    if (frames.length > 0) return;
    this.#values(results, call);
    if (results.some(({ kind }) => kind === 'unknown'))
      for (const it of call.arguments) this.#argument(it, frame);
  }

  #argument(node: Node, frame: Frame | undefined): void {
    if (node.type === 'SpreadElement') this.#values(elementOf(this.#evaluator, node, frame));
    else this.fromCode(node, frame);
  }

  #body(frame: Frame): void {
    if (this.#entered.size < this.#entered.add(frame).size) this.fromCode(frame.fn.body, frame);
  }

  /** Only one whose file speaks of mocks, since any other leads into the whole app. */
  #component(name: Node, frame: Frame | undefined): void {
    const declared = name.type === 'JSXIdentifier' && declarationOf(name as unknown as Name);
    for (const it of declared ? this.#evaluator.evaluate(declared, frame) : []) {
      if (it.kind === 'function' && /mock/i.test(moduleOf(it.node).text)) this.#values([it]);
    }
  }

  /** `source` is the expression that gave them. */
  #values(values: readonly Value[], source?: Node): void {
    const evaluator = this.#evaluator;
    for (const value of values) {
      if (this.#seen.size === this.#seen.add(value).size) continue;
      if (value.kind === 'object') this.#object(value);
      else if (value.kind === 'array' || value.kind === 'list')
        this.#values(itemsOf(evaluator, value));
      else if (value.kind === 'file') this.data.push(memberOf(evaluator, value, 'data'));
      else if (value.kind === 'function') this.fromCode(value.node.body, value.frame);
      else if (value.kind === 'unknown' && value.node) {
        const { node, frame } = value;
        if (node.type.startsWith('JSX') || (isCall(node) && node !== source))
          this.fromCode(node, frame);
      }
    }
  }

  #object(object: Value & { kind: 'object' }): void {
    const evaluator = this.#evaluator;
    const entries = layoutsOf(evaluator, object).flatMap((it) => [...it.entries]);
    this.objects.push(object);
    if (entries.some(([key]) => key === 'data')) {
      const data = memberOf(evaluator, object, 'data');
      const returned = (it: Value) =>
        it.kind === 'function' ? evaluator.returnedIn(evaluator.enter(it, () => UNKNOWN)) : it;
      this.data.push([...new Set(data)].flatMap(returned));
    }
    for (const [key, it] of entries) if (!HOLDS_NO_REPLY.test(key)) this.#values(it.values());
    // What is spread may be a call that is not understood, with mocks among its arguments.
    for (const it of object.node.properties) {
      if (it.type === 'SpreadElement')
        this.#values(
          evaluator.evaluate(it.argument, object.frame).filter(({ kind }) => kind === 'unknown'),
        );
    }
  }
}
