import { BoundedCache } from './bounded-cache';

interface Page {
  document?: { baseURI?: string };
  location?: { href?: string };
  window?: Page;
}

/** What the page resolves URLs against, if the tests run in one. */
function pageUrl(): string | undefined {
  const { document, location, window } = globalThis as Page;
  const isHttp = (href?: string) => href?.startsWith('http');
  return [document?.baseURI, (location ?? window?.location)?.href].find(isHttp);
}

const absolute = new BoundedCache<URL>({ entries: 100, characters: 10_000 });

/**
 * Resolves as the page would, and against `http://localhost` where there is none.
 * A suite asks for the same few URLs, so the result may be shared: copy it to change it.
 */
export function resolveUrl(text: string, base?: string): Readonly<URL> | undefined {
  // Not URL.canParse, which the jsdom of Jest 29 lacks.
  try {
    if (/^https?:\/\//.test(text)) return absolute.obtain(text, () => new URL(text));
    return new URL(text, base ?? pageUrl() ?? 'http://localhost');
  } catch {
    return undefined;
  }
}

export const soundsLikeGraphQL = ({ pathname }: URL): boolean => /graphql|gql/i.test(pathname);
