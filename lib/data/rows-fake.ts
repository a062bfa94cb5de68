import { checkOptions, oneOf, type Rule, rules } from '../messages/options';
import { Fake } from '../schema/fake';
import { fakeRules, FakeSettings } from '../schema/run/fake-settings';
import { isObject } from '../values/kinds';
import { buildSchema } from './build-schema';
import type { DataFake, DataOptions } from './options';
import { readData } from './read-rows';

const dataRules = {
  dialect: oneOf('json-graphql-server', 'phony'),
  names: rules.object,
  timestamps: [
    'true, false or { created, updated }',
    (it) => typeof it === 'boolean' || isObject(it),
  ],
  nestedTypes: rules.boolean,
  relations: rules.object,
  mocks: fakeRules.mocks,
  seed: fakeRules.seed,
  listLengths: fakeRules.listLengths,
  maxValues: fakeRules.maxValues,
  nulls: fakeRules.nulls,
} satisfies Record<keyof DataOptions, Rule>;

export function createRowsFake(data: unknown, options: DataOptions): DataFake<unknown> {
  const owner = 'fakeSchemaFromData';
  checkOptions(owner, options, dataRules);
  const { mocks, seed, listLengths, maxValues, nulls, timestamps } = options;
  if (isObject(timestamps)) {
    checkOptions(`${owner}: timestamps`, timestamps, { created: rules.text, updated: rules.text });
  }
  const [schema, rows] = buildSchema(readData(data), options);
  const settings = new FakeSettings(owner, schema, { mocks, seed, listLengths, maxValues, nulls });
  return new Fake(schema, settings, rows);
}
