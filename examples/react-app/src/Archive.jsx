import { gql } from '@apollo/client';
import { useQuery } from '@apollo/client/react';

const ARCHIVE = gql`
  query Archive($after: String) {
    archive(first: 10, after: $after) {
      edges {
        node {
          id
          title
        }
      }
      pageInfo {
        endCursor
        hasNextPage
      }
    }
  }
`;

export function Archive() {
  const { data, error, fetchMore } = useQuery(ARCHIVE);

  if (error) return <p role="alert">The archive could not be loaded.</p>;
  if (!data) return <p>Loading</p>;

  const { edges, pageInfo } = data.archive;
  return (
    <>
      <ul>
        {edges.map(({ node }) => (
          <li key={node.id}>{node.title}</li>
        ))}
      </ul>
      {pageInfo.hasNextPage && (
        <button onClick={() => fetchMore({ variables: { after: pageInfo.endCursor } })}>
          More
        </button>
      )}
    </>
  );
}
