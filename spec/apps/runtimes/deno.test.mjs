/* global Deno */
import { defineCases } from './cases.mjs';

const { beforeEach, afterEach } = Deno.test;

defineCases(Deno.test, { beforeEach, afterEach });
