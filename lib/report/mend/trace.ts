// Follows a run's replies to their literals, and says what each needs.
import { parseDocument, pickOperation } from '../../documents/parse';
import { harmlessly } from '../../messages/harmlessly';
import { createFake, type Fake } from '../../schema/fake';
import { isObject } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { causesOf } from '../causes';
import type { Finding, Source } from '../report';
import type { ServedReply } from '../served';
import { dataOf, locate } from '../sources/locate';
import { lineOf, moduleOf } from '../sources/module';
import { Project } from '../sources/project';
import type { Node } from '../sources/syntax';
import { findNeeds } from './find-needs';
import type { Need } from './need';
import { type Located, Uses } from './uses';

export interface Traced extends Located {
  /** There are none unless it has a finding. */
  needs: Need[];
}

export interface Trace {
  project: Project;
  replies: Traced[];
  uses: Uses;
}

/** `given` is the schema of `--schema`. `onError` gets what could not be followed. */
export function trace(
  all: Iterable<ServedReply>,
  given: Fake | undefined,
  onError: (error: unknown, reply: ServedReply) => void,
): Trace {
  const project = new Project();
  const uses = new Uses();
  const fakes = new Map<string, Fake>();
  const replies = [...all].flatMap((served) => {
    const follow = () => {
      const operation = pickOperation(parseDocument(served.document, Infinity), served.name);
      const spot = locate(project, served, operation.kind === 'subscription', uses.dataRead);
      const { sdl, stated } = served;
      const own = () => (sdl ? obtain(fakes, sdl, () => createFake(sdl, {})) : undefined);
      const reply: Traced = {
        served,
        operation,
        spot,
        fake: stated ? own() : (given ?? own()),
        needs: [],
      };
      uses.add(reply);
      return reply;
    };
    return harmlessly(follow, (error) => onError(error, served)) ?? [];
  });

  for (const reply of replies) {
    const { served, operation, spot, fake } = reply;
    const { variables, stated, findings, isOff } = served;
    if (findings.size === 0 || isOff || !isObject(dataOf(served)) || (stated && !fake)) continue;
    const context = { operation, variables, fake, stated, isSelected: uses.isSelected };
    reply.needs =
      harmlessly(
        () => findNeeds(spot, context),
        (error) => onError(error, served),
      ) ?? [];
  }
  return { project, replies, uses };
}

/** The needs of a reply that a finding stands for. A schema refuses a mock at its first mistake. */
export function needsFor({ needs }: Traced, { code, causes }: Finding): Need[] {
  if (code === 'cannot-reply') return needs;
  const own = new Set(causes);
  return needs.filter((it) => causesOf(it.code, [it.subject]).some((cause) => own.has(cause)));
}

export const sourceOf = (project: Project, node: Node): Source => ({
  file: project.nameOf(moduleOf(node).file),
  line: lineOf(node),
});

/** The literals that a finding is about in one reply. */
export function sourcesFor(project: Project, reply: Traced, finding: Finding): Source[] {
  const spots = needsFor(reply, finding).map(({ spot }) => spot);
  if (spots.length === 0) {
    const { path = [] } = finding;
    const onTheWay = [...path.keys(), path.length].map((length) =>
      reply.spot.at(path.slice(0, length)),
    );
    spots.push(onTheWay.findLast(({ actual }) => isObject(actual)) ?? reply.spot);
  }
  return spots.flatMap(({ literals }) =>
    literals.length === 1 ? literals.map((it) => sourceOf(project, it)) : [],
  );
}
