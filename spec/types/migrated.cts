// Code as it is written for graphql-query-test-mock and heisennock, through `require`.
import hnock, {
  type ChangeServerResponseFn,
  type MockGraphQLConfig,
  QueryMock,
  type RecordedGraphQLQuery,
} from 'querymock';

/* eslint-disable @typescript-eslint/no-unsafe-member-access, @typescript-eslint/no-unsafe-assignment, @typescript-eslint/no-unsafe-return -- their values are `any` */
const changeServerResponse: ChangeServerResponseFn = (config, response) => ({
  ...response,
  data: { ...response.data, from: config.name },
});
const queryMock = new QueryMock({ changeServerResponse });

interface User {
  name: string;
}
declare const data: { user: User };
declare const asInterface: User;

const config: MockGraphQLConfig = {
  name: 'User',
  data,
  variables: { id: 1 },
  graphqlErrors: [{ message: 'No' }],
  matchVariables: (variables) => variables.input.id > 1,
  customHandler: (request, { operationName, variables }) =>
    Promise.resolve([
      200,
      { data: { operationName, id: variables.id, by: request.headers.authorization } },
    ]),
};
queryMock.mockQuery(config);
queryMock.mockQuery({ name: 'User', data: asInterface, variables: asInterface });
export const release: () => void = queryMock.mockQueryWithControlledResolution({
  name: 'User',
  data: {},
});

const calls: RecordedGraphQLQuery[] = queryMock.getCalls();
export const ids: string[] = calls.map((call) => call.id);
export const names: string[] = calls.map((call) => call.response.data.user.name);

export const count: number = hnock(/example/)
  .post('/a')
  .times(2)
  .reply(201, { a: 1 }, { 'x-a': 'b' }).callCount;
hnock('https://example.com')
  .get('/a')
  .reply(200, (path) => path.length);
hnock.cleanAll();
