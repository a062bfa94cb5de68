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

/** Resolves as the page would, and against `http://localhost` where there is none. */
export function resolveUrl(text: string, base?: string): URL | undefined {
  // Not URL.canParse, which the jsdom of Jest 29 lacks.
  try {
    // Most are absolute, and a base would be parsed for nothing.
    if (/^https?:\/\//.test(text)) return new URL(text);
    return new URL(text, base ?? pageUrl() ?? 'http://localhost');
  } catch {
    return undefined;
  }
}

export const soundsLikeGraphQL = ({ pathname }: URL): boolean => /graphql|gql/i.test(pathname);
