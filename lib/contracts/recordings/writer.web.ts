// A page has no file to write, so its recordings are only replayed.
export const Writer = undefined;
