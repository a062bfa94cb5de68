import { namesIn } from '../explain/schema-facts';
import { block, few, LINE, listOf, show } from '../messages/show';
import type { Flaw } from '../mocks/finding';
import type { Fake } from '../schema/fake';
import type { Loss } from './lost-fragments';

/** Nothing if the schema says that the fragment does not apply. With one, the entry is whole. */
export function possibleTypesFlaw({ condition, ...loss }: Loss, fake: Fake | undefined): Flaw[] {
  const typenames = [...loss.typenames].filter((it) => fake?.covers(condition, it) ?? true);
  if (typenames.length === 0) return [];
  const all = fake ? namesIn(fake, condition, 'possibleTypes') : typenames;
  const entry = `${condition}: [${all.map((it) => show(it)).join(', ')}]`;
  const keys = few([...loss.keys], 5, String).join(', ');
  const cache = `new InMemoryCache({ possibleTypes: ${block([entry], LINE)} })`;
  return [
    {
      code: 'no-possible-types',
      subjects: [condition],
      expected: entry,
      problem:
        `Apollo's cache drops ${keys}, as it does not know that a fragment on ${condition} ` +
        `applies to ${listOf(typenames)}`,
      remedy:
        `Give the test the app's own cache, or one with this entry: ${cache}.` +
        (fake ? '' : ` If ${condition} is no interface or union, correct the __typename.`),
    },
  ];
}
