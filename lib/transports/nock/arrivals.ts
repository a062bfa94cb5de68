import { platform } from '../../platform';
import { noteUnderWay } from '../../timing/under-way';

const twoTurns = () => platform.nextTurn().then(platform.nextTurn);
let arrived: (() => void) | undefined;

/** nock has taken a request, which reaches a route or a "no match" a turn later. */
export function noteEntry(): void {
  arrived = noteUnderWay(twoTurns);
}

export function noteArrival(): void {
  arrived?.();
}
