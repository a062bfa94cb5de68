export function sameBytes(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}

/** Reads UTF-8, and keeps a byte-order mark. With `fatal`, throws for what is not UTF-8. */
export function toText(body: string | Uint8Array, fatal = false): string {
  if (typeof body === 'string') return body;
  return new TextDecoder('utf-8', { fatal, ignoreBOM: true }).decode(body);
}
