import type * as graphqlTag from 'graphql-tag';

type Gql = typeof graphqlTag.gql;

const real = () => (require('graphql-tag') as typeof graphqlTag).gql;
const tag = (...args: Parameters<Gql>) => real()(...args);

/** graphql-tag's `gql`. That loads all of graphql, so it loads on first use. */
export const gql: Gql = /* @__PURE__ */ Object.assign(tag, {
  gql: tag as Gql,
  default: tag as Gql,
  resetCaches: () => real().resetCaches(),
  disableFragmentWarnings: () => real().disableFragmentWarnings(),
  enableExperimentalFragmentVariables: () => real().enableExperimentalFragmentVariables(),
  disableExperimentalFragmentVariables: () => real().disableExperimentalFragmentVariables(),
});
