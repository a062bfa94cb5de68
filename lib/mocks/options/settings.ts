import { checkOptions, oneOf, type Rule, rules, usageError } from '../../messages/options';
import { type Print, printWarning } from '../../messages/print-warning';
import { Repeats } from '../../messages/repeats';
import type { Forward } from '../../protocol/plain-http/messages';
import { defaultLimits, type Limits } from '../../protocol/limits';
import type { GraphQLRecord } from '../../calls/graphql-recorder';
import { toFake } from '../../schema';
import type { Fake } from '../../schema/fake';
import { Lifetime } from '../../timing/lifetime';
import { isObject } from '../../values/kinds';
import { checkFixturesRule } from './check-config';
import type { PersistedTexts, QueryMockOptions } from './config';
import { toPersistedTexts } from './persisted-queries';

/** What a QueryMock keeps across resets. */
export interface Settings extends Omit<QueryMockOptions, 'schema' | 'limits' | 'persistedQueries'> {
  readonly fake: Fake | undefined;
  readonly limits: Limits;
  readonly persistedQueries: PersistedTexts;
  repeats: Repeats;
  print: Print;
  /** Ends at `cleanup`, which then replaces it. */
  untilCleanup: Lifetime;
  /** Why requests may not be arriving, as paragraphs. */
  connectionHints(): string[];
  /** The platform's way to the real service. */
  forward: Forward;
  /** Told of each operation before its reply leaves. If it throws, the operation fails. */
  onOperation?: (record: GraphQLRecord) => void;
  onProblem?: (problem: Error) => void;
  /** Whether `attach` shows each test's problems. */
  isAttached?: boolean;
}

const optionRules = {
  changeServerResponse: rules.function,
  schema: rules.anything,
  autoMock: rules.boolean,
  passthrough: rules.boolean,
  fill: rules.boolean,
  persistedQueries: rules.anything,
  checkFixtures: checkFixturesRule,
  onMiss: oneOf('fail', 'warn'),
  limits: rules.object,
} satisfies Record<keyof QueryMockOptions, Rule>;

export function toSettings(
  options: QueryMockOptions,
  wiring: Pick<Settings, 'connectionHints' | 'forward'>,
  readJson?: (location: string) => unknown,
): Settings {
  const ofTheFake =
    isObject(options) && ['rows', 'mocks', 'seed', 'nulls'].find((key) => key in options);
  if (ofTheFake) {
    const example = `new QueryMock({ schema: fakeSchema(source, { ${ofTheFake} }), autoMock: true })`;
    throw usageError('new QueryMock', `"${ofTheFake}" is an option of the fake: ${example}.`);
  }
  checkOptions('new QueryMock', options, optionRules);
  const { schema, limits = {}, persistedQueries, ...rest } = options;
  const limitRules = Object.fromEntries(
    Object.keys(defaultLimits).map((key) => [key, rules.positive]),
  );
  checkOptions('new QueryMock: limits', limits, limitRules);
  if (schema === undefined && (rest.autoMock === true || rest.fill === false)) {
    const option = rest.autoMock ? 'autoMock' : 'fill';
    throw usageError('new QueryMock', `"${option}" needs a "schema" to work from.`);
  }
  if (rest.autoMock && rest.passthrough) {
    throw usageError(
      'new QueryMock',
      '"autoMock" and "passthrough" both answer what has no mock. Keep one.',
    );
  }
  const given = Object.entries<unknown>(limits).filter(([, value]) => value !== undefined);
  return {
    ...rest,
    fake: schema === undefined ? undefined : toFake(schema),
    limits: { ...defaultLimits, ...Object.fromEntries(given) },
    persistedQueries: toPersistedTexts(persistedQueries, readJson),
    repeats: new Repeats(),
    print: printWarning,
    untilCleanup: new Lifetime(),
    ...wiring,
  };
}
