import { platform } from '../../platform';

let underWay = false;

/** nock has taken a request, which reaches a route or a "no match" a turn later. */
export function noteEntry(): void {
  underWay = true;
}

export function noteArrival(): void {
  underWay = false;
}

/** Resolves once a request that nock has taken has arrived. Nothing, if there is none. */
export function pendingArrival(): Promise<void> | undefined {
  const { nextTurn } = platform;
  return underWay ? nextTurn().then(nextTurn).then(noteArrival) : undefined;
}
