import { expect } from 'chai';
import { Linter } from 'eslint';
import { noPatching, nothingAtImport } from '../../scripts/transport-rules.mjs';

function count(rule, code) {
  const config = { plugins: { own: { rules: { rule } } }, rules: { 'own/rule': 'error' } };
  return new Linter().verify(code, config).filter(({ ruleId }) => ruleId === 'own/rule').length;
}

for (const [title, rule, refused, accepted] of [
  [
    'patching',
    noPatching,
    [
      'globalThis.fetch = hook',
      "import http from 'node:http'; http.request = hook",
      'const page = globalThis; page.WebSocket = hook',
      'function f(Class) { Class.prototype.send = hook; }',
      "Object.defineProperty(process, 'nextTick', { value })",
      'function f(scope) { Object.assign(Object.getPrototypeOf(scope), { add }); }',
      'delete globalThis.fetch',
    ],
    ['function f(request) { request.url = url; }', "process.env.A = '1'"],
  ],
  [
    'code at import',
    nothingAtImport,
    ["import './hooks'", 'install()', 'const server = new Server()', 'host.listen = listen'],
    ['const seen = new WeakSet()', 'const f = () => install()', 'class A { b = install() }'],
  ],
]) {
  describe(`The transports' lint rule against ${title}`, () => {
    for (const code of refused) it(`refuses ${code}`, () => expect(count(rule, code)).to.equal(1));
    for (const code of accepted) it(`accepts ${code}`, () => expect(count(rule, code)).to.equal(0));
  });
}
