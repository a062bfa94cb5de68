import { harmlessly } from './harmlessly';

export type Print = (message: string) => void;

/** Adds to a test's warnings. `print` is for those that were released as a `process` warning. */
export type Warn = (message: string, print?: Print) => void;

const atImport = harmlessly(() => console.warn.bind(console));

/**
 * Prints through the console, which every runner and browser shows beside the running test.
 * A warning must fail nothing, so it goes past a `console.warn` that was replaced to fail tests.
 */
export const printWarning: Print = (message) => print(message, true);

/** For a suite that is only watched, whose tests may assert on a spy of Jest's or Vitest's. */
export const printPastSpies: Print = (message) => print(message, false);

function print(message: string, isForSpies: boolean): void {
  const text = `QueryMock warning: ${message}`;
  harmlessly(() => {
    // The consoles of Jest and Vitest inherit the real method.
    const real = (Object.getPrototypeOf(console) as Partial<typeof console> | null)?.warn;
    const isSpiedOn = isForSpies && 'mock' in Object(console.warn);
    if ((!real || isSpiedOn) && harmlessly(() => (console.warn(text), true))) return;
    // With no frame of ours on the stack, which Jest would print, with our source, under the message.
    Promise.resolve(text)
      .then(real?.bind(console) ?? atImport)
      .catch(() => undefined);
  });
}

/** For a link with `showWarnings: false`. What it is given does not count as printed. */
export const printNothing: Print = () => undefined;

const printed = new Set<string>();

/** For what every test of a file would say alike. Most runners load us anew for each file. */
export const printOnce: Print = (message) => {
  if (printed.has(message)) return;
  printed.add(message);
  printWarning(message);
};
