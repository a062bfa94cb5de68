const firstCursors: string[] = [];

export const cursorAt = (index: number): string =>
  index < 100 ? (firstCursors[index] ??= btoa(`cursor:${index}`)) : btoa(`cursor:${index}`);

/** A cursor that is not ours cuts nothing off, as the specification says. */
export function indexOfCursor(cursor: unknown): number | undefined {
  if (typeof cursor !== 'string') return undefined;
  try {
    const digits = /^cursor:(\d{1,15})$/.exec(atob(cursor))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}
