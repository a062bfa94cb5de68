import { expect } from 'chai';
import * as g from 'graphql';
import { fakeSchema } from 'querymock/schema';
import { firstOf, shopifyIntrospection } from '../support/fakes.mjs';
import { githubIntrospection } from '../support/github.mjs';

const sdl = `
  interface Problem { message: String! }
  type UserError { message: String! }
  type Cart { id: ID!, note: String, errors: [UserError!]!, lastError: String, ok: Boolean }
  type Task { id: ID!, title: String! }
  type AddLinePayload { cart: Cart, errors: [UserError!]!, cartErrors: [UserError!], warnings: [String!]! }
  type TaskPayload { success: Boolean!, ok: Boolean, hasErrors: Boolean!, error: String, errorCode: Int, status: Outcome!, task: Task }
  enum Outcome { FAILURE SUCCESS TIMEOUT }
  type ValidationError { message: String!, field: String }
  type EmailTaken implements Problem { message: String! }
  type OperationInfo { messages: [String!]! }
  union TaskResult = Task | ValidationError | EmailTaken | OperationInfo
  type BulkResult { task: Task, errors: [String!] }
  type BulkPayload { results: [BulkResult!]! }
  type TaskMutations { create(title: String!): TaskPayload! }
  type Query { check: TaskPayload, find: TaskResult }
  type Mutation {
    addLine: AddLinePayload
    createTask(input: TaskInput): TaskPayload!
    saveTask(title: String): TaskResult!
    taskBulkCreate: BulkPayload
    logOut: Boolean!
    task: TaskMutations!
  }
  input TaskInput { title: String }`;
const seeds = Array.from({ length: 12 }, (_, seed) => firstOf(fakeSchema(sdl, { seed })));
const [run] = seeds;

describe('A generated mutation', () => {
  it('has its object and no errors', () => {
    const { cart, ...rest } = run(
      'mutation { addLine { cart { id } errors { message } cartErrors { message } } }',
    );
    expect([typeof cart.id, rest]).to.deep.equal(['string', { errors: [], cartErrors: [] }]);
  });

  it('succeeds for every seed, however its result tells', () => {
    for (const each of seeds) {
      expect(
        each(
          'mutation { createTask(input: { title: "Tea" }) { success ok hasErrors error errorCode status task { title } } }',
        ),
      ).to.deep.equal({
        success: true,
        ok: true,
        hasErrors: false,
        error: null,
        errorCode: null,
        status: 'SUCCESS',
        task: { title: 'Tea' },
      });
      expect(each('mutation { saveTask(title: "Tea") { ... on Task { title } } }')).to.deep.equal({
        title: 'Tea',
      });
      expect(each('mutation { logOut }')).to.equal(true);
      expect(each('mutation { taskBulkCreate { results { errors } } }').results).to.deep.equal([
        { errors: [] },
        { errors: [] },
      ]);
      expect(
        each('mutation { task { create(title: "Tea") { ok task { title } } } }').create,
      ).to.deep.equal({ ok: true, task: { title: 'Tea' } });
    }
  });

  it('leaves queries, and the objects inside a payload, as they were', () => {
    expect(new Set(seeds.map((each) => each('{ check { success } }').success)).size).to.equal(2);
    expect(
      new Set(seeds.map((each) => each('{ find { __typename } }').__typename)).size,
    ).to.be.above(2);
    const { cart, warnings } = run(
      'mutation { addLine { warnings cart { errors { message } lastError } } }',
    );
    expect([warnings.length, cart.errors.length, typeof cart.lastError]).to.deep.equal([
      2,
      2,
      'string',
    ]);
  });

  it('keeps an object that is only named like an error', () => {
    const report = firstOf(
      fakeSchema(`type Query { a: Int } type Report { id: ID! }
      type Payload { problem: Report, errorReport: Report, errorTrackingUrl: String } type Mutation { report: Payload }`),
    );
    expect(
      Object.values(
        report('mutation { report { problem { id } errorReport { id } errorTrackingUrl } }'),
      ),
    ).not.to.include(null);
  });

  it('fails when the test says so', () => {
    const query = 'mutation { createTask { success error } }';
    expect(run(query, { data: { createTask: { error: 'No' } } })).to.deep.equal({
      success: false,
      error: 'No',
    });
    expect(
      firstOf(fakeSchema(sdl, { mocks: { TaskPayload: { success: false } } }))(query).success,
    ).to.equal(false);
    expect(
      run('mutation { saveTask { __typename } }', { data: { saveTask: { field: 'title' } } }),
    ).to.deep.equal({ __typename: 'ValidationError' });
    const listLengths = { 'AddLinePayload.errors': 1 };
    expect(
      firstOf(fakeSchema(sdl, { listLengths }))('mutation { addLine { errors { message } } }')
        .errors,
    ).to.have.length(1);
  });

  for (const [name, introspection, count] of [
    ['GitHub', githubIntrospection, 200],
    ['Shopify', shopifyIntrospection, 40],
  ]) {
    it(`never reports failure on ${name}'s schema`, () => {
      const source = introspection();
      const schema = g.buildClientSchema(source.data ?? source, { assumeValid: true });
      const mutations = Object.values(schema.getMutationType().getFields());
      expect(mutations.length).to.be.above(count);
      for (const seed of [1, 2, 3]) {
        const mutate = firstOf(fakeSchema(source, { seed }));
        for (const { name: field, args, type } of mutations) {
          const result = mutate(
            `mutation { ${field}(${inputs(args)}) ${selection(schema, type, 2)} }`.replace(
              '()',
              '',
            ),
          );
          expect(failuresIn(result), field).to.deep.equal([]);
        }
      }
    });
  }
});

function literal(declared) {
  const type = g.getNullableType(declared);
  if (g.isListType(type)) return `[${literal(type.ofType)}]`;
  if (g.isEnumType(type)) return type.getValues()[0].name;
  if (!g.isInputObjectType(type)) return { Int: 1, Float: 1.5, Boolean: true }[type.name] ?? '"x"';
  const fields = Object.values(type.getFields());
  return `{ ${type.isOneOf ? `${fields[0].name}: ${literal(fields[0].type)}` : inputs(fields)} }`;
}

const inputs = (list) =>
  list
    .filter(({ type }) => g.isNonNullType(type))
    .map(({ name, type }) => `${name}: ${literal(type)}`)
    .join();

/** All of a payload and of the results nested in it, and only the type of an object with an id. */
function selection(schema, declared, depth) {
  const type = g.getNamedType(declared);
  if (g.isLeafType(type)) return '';
  const members = g.isAbstractType(type) ? schema.getPossibleTypes(type) : [type];
  const opened = members.filter((it) => depth === 2 || (depth > 0 && !it.getFields().id));
  const fragments = opened.map((member) => {
    const fields = Object.values(member.getFields()).filter(({ args }) => !inputs(args));
    const selected = fields.map(
      (it) => `${member.name}_${it.name}: ${it.name} ${selection(schema, it.type, depth - 1)}`,
    );
    return `... on ${member.name} { __typename ${selected.join(' ')} }`;
  });
  return `{ __typename ${fragments.join(' ')} }`;
}

function failuresIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const fails =
      (/errors?$/i.test(key) && inner !== null && inner.length !== 0) ||
      (/_(success|ok)$/.test(key) && inner !== true) ||
      (key === '__typename' && /(Error|Failed|Throttled|NotReady|AlreadyAccepted)$/.test(inner));
    return fails ? [key] : failuresIn(inner);
  });
}
