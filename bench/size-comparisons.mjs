const WITH_SCHEMA = 'QueryMock, which takes a schema';
const WITH_ROWS = 'QueryMock and fakeSchema, which takes rows';
const MSW = "msw's setupWorker, graphql, HttpResponse and ws";

const size = (module) => ['bundle-size', 'gzipped', module];

export const sizeComparisons = [
  {
    title: 'Size in a browser bundle, minified and gzipped, without graphql',
    unit: 'KB',
    rounds: 1,
    sides: {
      [WITH_SCHEMA]: size("export { QueryMock } from 'querymock/browser';"),
      [WITH_ROWS]: size("export { QueryMock, fakeSchema } from 'querymock/browser';"),
      'all of querymock/browser': size("export * from 'querymock/browser';"),
      'all of querymock/schema': size("export * from 'querymock/schema';"),
      [MSW]: size(
        "export { setupWorker } from 'msw/browser'; export { graphql, HttpResponse, ws } from 'msw';",
      ),
    },
    goals: [
      [WITH_SCHEMA, undefined, 'at most', 65],
      [WITH_SCHEMA, MSW],
      [WITH_ROWS, MSW, 'at most', 1],
    ],
  },
];
