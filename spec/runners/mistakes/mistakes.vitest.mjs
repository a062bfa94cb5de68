import * as querymock from 'querymock';
import { afterEach, beforeEach, it } from 'vitest';
import { define } from './mistakes.cjs';

define({ querymock, it, hooks: { beforeEach, afterEach } });
