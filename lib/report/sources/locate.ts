// Finds the source of one reply by reading it. Marking literals as they run would need a transform in each runner.
import type { Place } from '../../messages/read-stack';
import { isObject } from '../../values/kinds';
import type { ServedReply } from '../served';
import { Evaluator } from './evaluate';
import { BodyFinder } from './find-bodies';
import type { Project } from './project';
import { EXACTLY, MAYBE, NO, Spot } from './spot';
import type { Node } from './syntax';

/** The data as the test wrote it. */
export const dataOf = ({ stated, body }: ServedReply): unknown =>
  stated ? stated.data : isObject(body) ? body.data : undefined;

/**
 * It starts at the call that made the mock, and looks further out only while nothing fits: at the
 * calls that led there, and then in the running test. The spot is the data, or else the whole body.
 */
export function locate(
  project: Project,
  reply: ServedReply,
  isSubscription: boolean,
  dataRead: Set<Node>,
): Spot {
  const { test, places = [], setUp = [], twins } = reply;
  const callsAt = ({ file, line, column }: Place) =>
    project.moduleAt(file)?.callsAt(Number(line), Number(column)) ?? [];
  const stack = places.map(callsAt);
  const testFile = project.moduleAt(test.file);
  const evaluator = new Evaluator(project, dataRead, {
    stack: stack.flat(),
    testFile,
    title: test.title,
  });
  const wanted = { title: test.title, operation: reply.name, isSubscription };

  const searches = [
    ...stack.map((calls) => (finder: BodyFinder) => calls.forEach((it) => finder.fromCall(it))),
    (finder: BodyFinder) => {
      if (testFile) finder.fromCode(testFile.root);
      for (const call of setUp.flatMap(callsAt)) finder.fromCall(call);
    },
  ];
  const data = dataOf(reply);
  const actual = isObject(data) ? data : reply.body;
  for (const search of searches) {
    const finder = new BodyFinder(evaluator, wanted);
    search(finder);
    const all = isObject(data) ? finder.data : finder.objects.map((it) => [it]);
    const spots = all.map((values) => ({ values, spot: new Spot(evaluator, values, actual) }));
    const fitting = spots.filter(({ spot }) => spot.fit > NO);
    if (fitting.length === 0) continue;
    // Mocks of one array that hold the same are told apart by their order.
    const exact = fitting.filter(({ spot }) => spot.fit === EXACTLY);
    const written = fitting.filter(({ spot }) => spot.fit === MAYBE && spot.made.length > 0);
    const alike = [fitting, exact, written].find(({ length }) => length === twins?.count);
    const own = twins && twins.count > 1 ? alike?.[twins.index] : undefined;
    return (
      own?.spot ??
      new Spot(
        evaluator,
        fitting.flatMap(({ values }) => values),
        actual,
      )
    );
  }
  return new Spot(evaluator, [], actual);
}
