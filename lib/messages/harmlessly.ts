/**
 * Runs work that only explains, and gives nothing if it throws. Tests stub all kinds of globals,
 * and a reply must not depend on whether we could describe it.
 */
export function harmlessly<T>(explain: () => T, onError?: (error: unknown) => void): T | undefined {
  try {
    return explain();
  } catch (error) {
    onError?.(error);
    return undefined;
  }
}
