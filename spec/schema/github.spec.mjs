import { expect } from 'chai';
import fc from 'fast-check';
import * as g from 'graphql';
import { fakeSchema } from 'querymock/schema';
import { githubIntrospection, githubSdl } from '../support/github.mjs';

const query = `query Big($withIssues: Boolean!) {
  me: viewer { login avatarUrl(size: 40) createdAt ...Pinned }
  repository(owner: "a", name: "b") {
    issues(first: 3, states: OPEN) @include(if: $withIssues) {
      edges { cursor node { title bodyHTML author { login ... on Bot { id } } } }
      pageInfo { hasNextPage }
    }
    object(expression: "HEAD") { oid ... on Commit { committedDate } }
    skipped: name @skip(if: $withIssues)
  }
  search(query: "x", type: ISSUE, last: 4) { nodes { __typename ... on Node { id } } }
}
fragment Pinned on User { pinnedItems(first: 2) { nodes { ... on Gist { url } ... on Repository { sshUrl } } } }`;

/** Writes random valid selections. `choose(n)` gives a number below n. */
function writer(schema, choose) {
  const pick = (list) => list[choose(list.length)];
  let aliases = 0;

  function literal(declared) {
    const type = g.getNullableType(declared);
    if (g.isListType(type)) return `[${literal(type.ofType)}]`;
    if (g.isEnumType(type)) return pick(type.getValues()).name;
    if (g.isInputObjectType(type)) return `{ ${inputs(Object.values(type.getFields()))} }`;
    return { Int: choose(4), Float: 1.5, Boolean: choose(2) === 0 }[type.name] ?? `"s${choose(9)}"`;
  }
  const inputs = (list) =>
    list
      .filter(({ name, type }) => g.isNonNullType(type) || name === 'first' || choose(6) === 0)
      .map(({ name, type }) => `${name}: ${literal(type)}`)
      .join(', ');

  /** A selection, and the same with more fields in it. */
  function selection(declared, depth) {
    const type = g.isAbstractType(declared) ? pick(schema.getPossibleTypes(declared)) : declared;
    const candidates = Object.values(type.getFields()).filter(
      (it) => depth > 0 || g.isLeafType(g.getNamedType(it.type)),
    );
    const fields = Array.from({ length: candidates.length && 3 }, () => {
      const { name, args, type: fieldType } = pick(candidates);
      const given = inputs(args);
      const head = `a${aliases++}: ${name}${given && `(${given})`}`;
      const named = g.getNamedType(fieldType);
      return g.isLeafType(named)
        ? [head, head]
        : selection(named, depth - 1).map((inner) => `${head} ${inner}`);
    });
    return [fields.slice(1).map(([less]) => less), fields.map(([, more]) => more)].map(
      (list) => `{ __typename ... on ${type.name} { __typename ${list.join(' ')} } }`,
    );
  }
  return selection;
}

function trimmedTo(model, value) {
  if (Array.isArray(value)) return value.map((item, index) => trimmedTo(model[index], item));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.keys(model).map((key) => [key, trimmedTo(model[key], value[key])]),
  );
}

describe("GitHub's schema", () => {
  it('answers with no configuration, the same from SDL and from introspection', () => {
    const options = { variables: { withIssues: true } };
    const result = fakeSchema(githubSdl).execute(query, options);
    expect(result.errors).to.equal(undefined);
    expect(result.data.repository).to.have.all.keys('issues', 'object');
    expect([
      result.data.repository.issues.edges.length,
      result.data.search.nodes.length,
    ]).to.deep.equal([3, 4]);
    expect(fakeSchema(githubIntrospection()).execute(query, options)).to.deep.equal(result);
  });

  it('answers introspection, and any valid operation, stably', () => {
    const fake = fakeSchema(githubSdl);
    const schema = g.buildClientSchema(fake.execute(g.getIntrospectionQuery()).data);
    const property = fc.property(
      fc.infiniteStream(fc.noBias(fc.nat())),
      fc.constantFrom('query', 'mutation'),
      (numbers, kind) => {
        const write = writer(schema, (below) => numbers.next().value % below);
        const [less, more] = write(schema.getRootType(kind), 3).map(
          (selection) => `${kind} ${selection}`,
        );
        const [first, again, wider] = [less, less, more].map((text) => fake.execute(text));
        expect([first.errors, wider.errors], more).to.deep.equal([undefined, undefined]);
        expect(again).to.deep.equal(first);
        expect(trimmedTo(first, wider)).to.deep.equal(first);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 150 });
  });
});

describe("The type behind an interface of GitHub's schema", () => {
  const targets = `{ viewer { repositories(first: 20) { nodes {
    defaultBranchRef { target { ... on Commit { oid } } } } } } }`;
  const commitsWith = (mocks) =>
    fakeSchema(githubSdl, { mocks })
      .execute(targets)
      .data.viewer.repositories.nodes.filter((it) => it.defaultBranchRef.target.oid).length;

  it('is chosen by a mock of the field or of the interface', () => {
    expect(commitsWith({})).to.be.below(10);
    expect(commitsWith({ 'Ref.target': { __typename: 'Commit' } })).to.equal(20);
    expect(commitsWith({ GitObject: { __typename: 'Commit' } })).to.equal(20);
  });
});
