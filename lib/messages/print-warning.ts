export type Print = (message: string) => void;

/** Adds to a test's warnings. `print` is for those that were released as a `process` warning. */
export type Warn = (message: string, print?: Print) => void;

const atImport = console.warn.bind(console);

/**
 * Prints through the console, which every runner and browser shows beside the running test.
 * A warning must fail nothing, so it goes past a `console.warn` that was replaced to fail tests.
 */
export function printWarning(message: string): void {
  const text = `QueryMock warning: ${message}`;
  // The consoles of Jest and Vitest inherit the real method.
  const real = (Object.getPrototypeOf(console) as Partial<typeof console> | null)?.warn;
  const isSpiedOn = 'mock' in console.warn;
  if (!real || isSpiedOn) {
    try {
      console.warn(text);
      return;
    } catch {
      // On to the real one.
    }
  }
  // With no frame of ours on the stack, which Jest would print, with our source, under the message.
  Promise.resolve(text)
    .then(real?.bind(console) ?? atImport)
    .catch(() => undefined);
}
