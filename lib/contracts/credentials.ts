export const isCredential = (name: string): boolean =>
  /authorization|cookie|api[-_]?key|token|secret|password|session|^x-auth|[-_]key$|^key$|signature/i.test(
    name,
  );

export function withoutCredentials<T>(entries: Iterable<[string, T]>): [string, T][] {
  return [...entries].filter(([name]) => !isCredential(name));
}
