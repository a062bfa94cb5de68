import fs from 'node:fs';

const read = (name) =>
  fs.readFileSync(new URL(name, import.meta.resolve('@octokit/graphql-schema')), 'utf8');

export const githubSdl = read('schema.graphql');
export const githubIntrospection = () => JSON.parse(read('schema.json'));
