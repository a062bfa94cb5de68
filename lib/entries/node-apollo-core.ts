// The part of `querymock/apollo` that is in the main bundle.
import '../platform/node';
import '../platform/node-peers';
// These are loaded now, as a project's Babel may take seconds over a file first loaded in a test.
import '../explain/fixtures/describe-faults';
import '../explain/miss';
import { callerIn } from '../messages/call-site';
import { captureStack } from '../messages/capture-stack';
import { harmlessly } from '../messages/harmlessly';
import { path } from '../platform/node-path';

export { gatherFrom } from '../report/node';
export * from '../apollo/core';
export { printOnce } from '../messages/print-warning';
export { installAdvice } from '../platform/node-package-manager';

/** The test file that is on the stack, if one is. */
export function callingFile(): string | undefined {
  const file = harmlessly(() => callerIn(captureStack(callingFile))?.file);
  return file && path.resolve(file);
}
