// Jest's `expect` needs Node. In a page, asymmetric matchers are Vitest's.
import { GLOBAL_EXPECT, JestAsymmetricMatchers, setState } from '@vitest/expect';

export const expect = {};
JestAsymmetricMatchers({ expect }, { addMethod: Reflect.set });
setState({}, (globalThis[GLOBAL_EXPECT] = expect));
