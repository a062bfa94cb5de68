interface Page {
  location?: { href?: string };
  window?: Page;
}

/** The URL of the page that the tests run in, if there is one. */
export function pageUrl(): string | undefined {
  const { location, window } = globalThis as Page;
  const href = (location ?? window?.location)?.href;
  return href?.startsWith('http') ? href : undefined;
}

/** Resolves as the page would, and against `http://localhost` where there is none. */
export function resolveUrl(text: string, base = pageUrl() ?? 'http://localhost'): URL | undefined {
  // Not URL.canParse, which the jsdom of Jest 29 lacks.
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}
