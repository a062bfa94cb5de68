/** The QueryMock of `setQueryMock` is on the global object, so that it outlasts `jest.resetModules()`. */
export const TIED = Symbol.for('querymock.apollo');

export const isTied = (): boolean => Reflect.get(globalThis, TIED) !== undefined;
