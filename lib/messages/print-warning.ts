const atImport = console.warn.bind(console);

/**
 * Prints through the console, which every runner and browser shows beside the running test.
 * A warning must fail nothing, so it goes past a `console.warn` that was replaced to fail tests.
 */
export function printWarning(message: string): void {
  const text = `QueryMock warning: ${message}`;
  // The consoles of Jest and Vitest inherit the real method. A spy is there to hear, so it does.
  const inherited = (Object.getPrototypeOf(console) as Partial<typeof console> | null)?.warn;
  const first = inherited && !('mock' in console.warn) ? inherited : console.warn;
  for (const warn of [first, inherited ?? atImport]) {
    try {
      return warn.call(console, text);
    } catch {
      // `warnings()` has the message, whatever the console does.
    }
  }
}
