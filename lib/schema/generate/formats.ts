// Scalars with a parser of their own: those of graphql-scalars, Hasura, PostGraphile, graphql-ruby,
// Graphene and Hot Chocolate. A value that suits its field's name stays if the scalar allows it.
import type { GraphQLLeafType, GraphQLSchema } from 'graphql';
import { hex, mix, pick } from './hash';
import { between, decimal, type Generator, oneOf, text } from './values';

/** A scalar's name, a value for it, and the values that need no replacing. */
type Format = readonly [name: RegExp, make: (n: number, iso: string) => unknown, valid?: RegExp];

const digits = (n: number, count: number) => String(mix(n, 12)).padStart(10, '0').slice(-count);
const weighted = (number: string, weigh: (digit: number, index: number) => number) =>
  Array.from(number, Number).reduce((sum, digit, index) => sum + weigh(digit, index), 0);
const checked = (number: string, weigh: Parameters<typeof weighted>[1]) =>
  `${number}${(10 - (weighted(number, weigh) % 10)) % 10}`;
const luhn = (digit: number, index: number) => (index % 2 ? digit : (digit * 2) % 9 || digit);
const base64url = (value: object) => btoa(JSON.stringify(value)).replaceAll('=', '');
const rgb = (n: number) => [0, 1, 2].map((part) => mix(n, part) % 256).join(', ');
const hsl = (n: number) => `${n % 360}, ${mix(n, 1) % 101}%, ${mix(n, 2) % 101}%`;
const [latitude, longitude] = [decimal(-89, 89), decimal(-179, 179)];

function iban(n: number): string {
  const account = digits(n, 9) + digits(mix(n, 1), 9);
  // 131400 is "DE00" with its letters as numbers.
  return `DE${String(98n - (BigInt(`${account}131400`) % 97n)).padStart(2, '0')}${account}`;
}

const formats: readonly Format[] = [
  [/date_?time(tz|iso|utc)?$/i, (_, iso) => iso, /^\d{4}-.*T/],
  [/^(iso_?8601_?|local|naive|plain|timeless)date$/i, (_, iso) => iso.slice(0, 10), /^[\d-]{10}$/],
  [/^local(end)?time$/i, (_, iso) => iso.slice(11, 19), /^\d\d:/],
  [/^(Time|timetz|OffsetTime)$/, (_, iso) => `${iso.slice(11, 19)}Z`, /Z$/],
  [
    /^((iso_?8601_?)?duration|time_?span|interval)$/i,
    (n) => `PT${1 + (n % 23)}H${mix(n, 1) % 60}M`,
  ],
  [/^(date|ts|tstz)range$/, (_, iso) => `[${iso.slice(0, 10)},)`],
  [/^(int[48]|num)range$/, (n) => `[${n % 50},${50 + (n % 50)})`],
  [/^utcoffset$/i, oneOf('+00:00', '+01:00', '+05:30', '-05:00', '-08:00')],

  [/^(negative|nonpositive)(int|long)$/i, between(-100, -1), /^-\d+$/],
  [/^(negative|nonpositive)(float|decimal)$/i, decimal(-100, -1), /^-[\d.]+$/],
  [
    /^(positive|nonnegative|unsigned)(int|long|float|decimal)\d*$/i,
    between(1, 1e8),
    /^0*[1-9][\d.]*$/,
  ],
  [/^(smallint|int2|(unsigned)?short)$/i, between(1, 9999), /^-?[12]?\d{1,4}$/],
  [/^(safeint|int[48]|float[48]|numeric|oid|bigfloat)$/i, between(1, 1e8), /^-?[\d.]+$/],
  [/^((un)?signedbyte|minute|hour|day|weightscalar)$/i, between(1, 23)],
  [/^port$/i, between(1024, 65_535)],
  [/^latitude$/i, latitude],
  [/^longitude$/i, longitude],
  [
    /^(geojson|geography|geometry)$/i,
    (n) => ({ type: 'Point', coordinates: [longitude(n), latitude(mix(n, 1))] }),
  ],
  [/^point$/, (n) => `(${longitude(n)},${latitude(mix(n, 1))})`],

  [/^((bson|mongo(db)?)?object_?id|mongo_?id)$/i, (n) => hex(n, 24), /^[\da-f]{24}$/],
  [/^cuid2?$/i, (n) => `c${hex(n, 24)}`],
  [/^ulid$/i, (n) => `01${hex(n, 24).toUpperCase()}`],
  [/^did$/i, (n) => `did:example:${hex(n, 16)}`],
  [
    /^jwt(token)?$/i,
    (n) => `${base64url({ alg: 'HS256' })}.${base64url({ sub: `${n}` })}.${hex(n, 43)}`,
  ],
  [/^semver$/i, text.version, /^\d+\.\d+\.\d+$/],
  [/^hexadecimal$/i, (n) => hex(n, 16), /^[\da-f]+$/],
  [/^(bytes?|bytearray|binary)$/i, text.base64, /^([a-z\d]{4})+$/i],
  [/^bytea$/, (n) => `\\x${hex(n, 16)}`],
  [/^(bitstring|(var)?bit)$/i, (n) => (n % 256).toString(2).padStart(8, '0')],
  [/^jsonstring$/i, (n) => JSON.stringify({ note: text.word(n) })],
  [/^(keyvaluehash|hstore)$/i, (n) => ({ note: text.word(n) })],
  [/^ltree$/, (n) => `${text.word(n)}.${text.word(mix(n, 1))}`],

  // These ranges are set aside for documentation.
  [/^(ipv4(address)?|inet|internetaddress|awsipaddress)$/i, text.ip, /^192\.0\.2\./],
  [/^ipv6(address)?$/i, (n) => `2001:db8::${hex(n, 4)}`],
  [/^cidr(address)?$/i, (n) => `${text.ip(n)}/32`],
  [/^mac(addr|address)?$/i, (n) => `00:00:5e:00:53:${hex(n, 2)}`],

  [/^hexcolou?r(code)?$/i, text.color, /^#/],
  [/^rgb$/i, (n) => `rgb(${rgb(n)})`],
  [/^rgba$/i, (n) => `rgba(${rgb(n)}, 0.5)`],
  [/^hsl$/i, (n) => `hsl(${hsl(n)})`],
  [/^hsla$/i, (n) => `hsla(${hsl(n)}, 0.5)`],

  [/^accountnumber$/i, (n) => digits(n, 10)],
  [/^iban$/i, iban],
  [/^routingnumber$/i, (n) => checked(digits(n, 8), (it, at) => it * pick([3, 7, 1], at))],
  [/^isbn$/i, (n) => checked(`978${digits(n, 9)}`, (it, at) => it * pick([1, 3], at))],
  [/^sessn$/i, (n) => checked(`900${1 + (n % 9)}1${mix(n, 1) % 10}${digits(n, 3)}`, luhn)],
  [/^ipcpatent$/i, (n) => `G06F ${1 + (n % 21)}/${digits(n, 2)}`],
  [/^lccsubclass$/i, oneOf('AC', 'BF', 'DA', 'PR', 'QA')],
  [/^countryname$/i, () => 'United States of America', /^(?!United States$)/],
];

const zonelessTimes = new WeakSet<object>();

/**
 * The `Time` of graphql-scalars needs a zone, and that of Graphene and PostGraphile has none. The
 * schema's other scalars show whose it is.
 */
export function noteKindOfTime(schema: GraphQLSchema): void {
  const time = schema.getType('Time');
  if (!time || time.description?.includes('RFC 3339')) return;
  const hasAny = (names: string) => names.split(' ').some((name) => schema.getType(name));
  const isZoneless =
    hasAny('Decimal JSONString GenericScalar BigFloat Datetime') &&
    !hasAny('EmailAddress DateTimeISO LocalTime NonEmptyString PositiveInt');
  if (isZoneless) zonelessTimes.add(time);
}

/** Two names stand for different things on different servers. */
function meantName(type: GraphQLLeafType): string {
  const { name, description } = type;
  if (name === 'Time' && /\d{4}-\d\d-\d\dT/.test(description ?? '')) return 'DateTime';
  if (zonelessTimes.has(type)) return 'ZonelessTime';
  return name === 'Byte' && /numeric|integer|255/.test(description ?? '') ? 'UnsignedByte' : name;
}

/** `usual`, except where the scalar forbids its value. */
export function withinFormat(
  type: GraphQLLeafType,
  usual: Generator,
  instant: (n: number) => Date,
): Generator {
  const name = meantName(type);
  const [, make, valid] = formats.find(([pattern]) => pattern.test(name)) ?? [];
  if (!make) return usual;
  return (n, owner) => {
    const value = usual(n, owner);
    return valid?.test(String(value)) ? value : make(n, instant(n).toISOString());
  };
}

/** Formats that every usual value keeps, but an id such as `user_41730962` does not. */
export const refusesUsualIds = ({ name }: GraphQLLeafType): boolean =>
  /^(date|time(stamp)?tz|timezone|email(address)?|ur[il]|phonenumber|country(code|name)|currency|locale|ip|jsonobject|deweydecimal|decimal)$/i.test(
    name,
  );
