import { type GraphQLLeafType, isEnumType } from 'graphql';
import { toWords } from '../../values/words';
import { withinFormat } from './formats';
import { mix, pick } from './hash';
import { between, decimal, type Generator, instantIn, oneOf, text } from './values';
import { orVisible } from './visible';

/** The first pattern that fits wins. Names are tested as lower-case words: `created at`. */
type Table<T = Generator> = readonly (readonly [RegExp, T])[];

const images = /\b(avatar|image|photo|picture|thumbnail|logo|icon|cover)( ur[il]| src)?s?$/;

const strings: Table = [
  [/\be?mail( address)?(es|s)?$/, text.email],
  [images, text.image],
  [/\b(ur[il]|href|link|website|homepage|permalink)s?$/, text.url],
  [/\b(first|given) ?name$/, text.firstName],
  [/\b(last|family|sur) ?name$/, text.lastName],
  [/\b(user ?name|login|handle|nick ?name)s?$/, text.username],
  [/^(author|owner|customer|contact|user|sender|recipient)( name)?s?$/, text.someone],
  [/\b(company|organi[sz]ation|brand|publisher)( name)?$/, text.company],
  [/\bfile ?name$/, text.fileName],
  [/\b(domain|host ?name|host)$/, text.domain],
  [/\b(phone|mobile|tel|telephone)( number)?s?$/, text.phone],
  [/\b(uuid|guid)s?$/, text.uuid],
  [/\bip( address)?$/, text.ip],
  [/\b(street|address)( line)?( \d)?$/, text.street],
  [/\b(city|town|location)$/, text.city],
  [/\bcountry code$/, text.countryCode],
  [/\bcountry( name)?$/, text.country],
  [/\btime ?zone$/, text.timeZone],
  [/\b(zip|post(al)?) ?code$|\bzip$/, text.postcode],
  [/\bcurrency( code)?$/, oneOf('USD', 'EUR', 'GBP', 'JPY')],
  [/\b(locale|language|lang)( code)?$/, oneOf('en', 'fr', 'de', 'es', 'ja')],
  [/\b(mime|content|media) ?type$/, oneOf('image/png', 'text/plain', 'application/pdf')],
  [/\b(status|state)$/, oneOf('active', 'pending', 'archived')],
  [/\bcolou?rs?$/, text.color],
  [/\bslug$/, text.slug],
  [/\bpaths?$/, text.path],
  [/\bversion$/, text.version],
  [/\b(sha|hash|oid|digest|checksum)$/, text.digest],
  [/\b(token|secret|key|cursor|password)$/, text.token],
  [/\b(code|sku|isbn|reference|number)s?$/, text.code],
  [/\b(price|amount|cost|total|balance)$/, text.money],
  [/\bhtml$/, text.html],
  [/\b(body|content|bio|about|overview)$/, text.paragraph],
  [/\b(description|summary|message|text|comment|note|caption|excerpt|reason)s?$/, text.sentence],
  [/^(title|name|headline|subject|(full|display) name)$/, text.title],
  [/\b(tag|label|keyword|topic|categor(y|ie)|genre|kind|type|role)s?$/, text.word],
];

const numbers: Table<readonly [min: number, max: number]> = [
  [/\bage$/, [18, 80]],
  [/\byear$/, [1990, 2025]],
  [/\bmonth$/, [1, 12]],
  [/\bday$/, [1, 28]],
  [/\b(rating|stars|priority|level)$/, [1, 5]],
  [/\b(quantity|qty|page|position|rank)$/, [1, 10]],
  [/\b(percent(age)?|progress|score)$/, [0, 100]],
  [/\b(lat|latitude)$/, [-89, 89]],
  [/\b(lng|lon|longitude)$/, [-179, 179]],
  [/\b(width|height)$/, [100, 1200]],
  [/\b(price|amount|cost|balance)$/, [5, 500]],
  [/\bid$/, [10_000, 9_999_999]],
];

/** Chosen so that something is created, then published, then updated, and expires later. */
const years: Table<number> = [
  [/\b(birth|born|birthday|birthdate|dob)\b/, 1990],
  [/\b(created?|creation|joined|registered|inserted|start(s|ed)?)\b/, 2023],
  [/\b(updated?|modified|edited|closed|deleted|end(s|ed)?|last)\b/, 2025],
  [/\b(expir\w+|due|deadline|until)\b/, 2040],
];

const people =
  /\b(user|person|author|customer|member|employee|profile|account|contact|actor|viewer|student|owner|friend|human|player|patient)$/;

const lookUp = <T>(table: Table<T>, words: string) => table.find(([it]) => it.test(words))?.[1];

/** Picks the generator that suits a field's type and name. */
export function generatorFor(
  type: GraphQLLeafType,
  parentName: string,
  fieldName: string,
): Generator {
  if (isEnumType(type)) {
    // Sorted, so that SDL and introspection give the same values.
    const values = type.getValues().toSorted((a, b) => (a.name < b.name ? -1 : 1));
    return (n) => orVisible(pick(values, n), values, n).name;
  }
  const field = toWords(fieldName);
  const instant = instantIn(lookUp(years, field) ?? 2024);
  return withinFormat(type, byNames(type, parentName, field, instant), instant);
}

function byNames(
  type: GraphQLLeafType,
  parentName: string,
  field: string,
  instant: (n: number) => Date,
): Generator {
  const dateTime: Generator = (n) => instant(n).toISOString();
  const date: Generator = (n) => instant(n).toISOString().slice(0, 10);
  const seconds: Generator = (n) => {
    const count = instant(n).getTime() / 1000;
    // An Int runs out in 2038.
    return type.name === 'Int' && count >= 2 ** 31 ? count - 4 * 365 * 86_400 : count;
  };
  const isMoment = /\b(at|timestamp)$/.test(field);
  const [min, max] = lookUp(numbers, field) ?? [1, 100];

  const byType: Table = [
    [/^boolean$/, (n) => mix(n, 0) % 2 === 0],
    [/^(aws|unix) timestamp$/, seconds],
    [/\b(date ?time(tz)?|timestamp(tz)?|instant)\b/, dateTime],
    [/\bdate$/, /\bat$/.test(field) ? dateTime : date],
    [/\btime$/, isMoment ? dateTime : (n) => instant(n).toISOString().slice(11, 19)],
    [/^big ?(int|integer)$/, (n) => String(between(1_000_000, 999_999_999)(n))],
    [/\b(int|integer|long|smallint)( \d+)?$/, isMoment ? seconds : between(min, max)],
    [/\b(float|double|numeric)( \d+)?$/, isMoment ? seconds : decimal(min, max)],
    [/\b(decimal|money)$/, text.money],
    [/^awsjson$/, (n) => JSON.stringify({ note: text.word(n) })],
    [/\b(jsonb?|jsonobject|json object)$/, (n) => ({ note: text.word(n) })],
    [/(\b|^aws)ur[il]$/, images.test(field) ? text.image : text.url],
    [/^base 64/, text.base64],
    [/^git object id$/, text.digest],
  ];
  const typeWords = toWords(type.name);
  const special = lookUp(byType, typeWords) ?? lookUp(strings, typeWords);
  if (special) return special;

  if (type.name === 'ID' || /\bids?$/.test(field))
    return (n) => String(between(1e7, 99_999_999)(n));
  if (isMoment || /^(created|updated|modified)$|\b(date ?time|time)$/.test(field)) return dateTime;
  if (/\b(date|birthday|birthdate|dob)$|^date\b|ed on$/.test(field)) return date;
  if (/^((full|display) )?name$/.test(field) && people.test(toWords(parentName)))
    return text.fullName;
  return lookUp(strings, field) ?? text.phrase;
}
