// Packages hide members under symbols that they do not export. Only their descriptions are known.

export const symbolIn = (owner: object, name: string): symbol | undefined =>
  Object.getOwnPropertySymbols(owner).find(({ description }) => description === name);

export function underSymbol(owner: object, name: string): unknown {
  const symbol = symbolIn(owner, name);
  return symbol && Reflect.get(owner, symbol);
}
