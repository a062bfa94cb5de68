export const library = /* GraphQL */ `
  scalar DateTime
  scalar Sku
  scalar JSON
  enum Genre {
    CRIME
    POETRY
    SCIENCE
    TRAVEL
  }
  interface Node {
    id: ID!
  }
  interface Titled {
    title: String!
  }
  union Item = Book | Movie
  type Author implements Node {
    id: ID!
    name: String!
    email: String!
    books: [Book!]!
  }
  type Book implements Node & Titled {
    id: ID!
    title: String!
    isbn: String
    pages: Int!
    price: Float
    inStock: Boolean!
    genre: Genre!
    sku: Sku!
    meta: JSON
    tags: [String!]!
    grid: [[Int!]!]!
    createdAt: DateTime!
    updatedAt: DateTime!
    authorId: ID!
    author: Author!
    reviews: [Review]
  }
  type Movie implements Node & Titled {
    id: ID!
    title: String!
    minutes: Int!
  }
  type Review {
    stars: Int!
    text: String
  }
  type PageInfo {
    hasNextPage: Boolean!
    hasPreviousPage: Boolean!
    startCursor: String
    endCursor: String
  }
  type BookEdge {
    cursor: String!
    node: Book!
  }
  type BookConnection {
    edges: [BookEdge!]!
    nodes: [Book!]!
    pageInfo: PageInfo!
    totalCount: Int!
  }
  input RenameInput {
    id: ID!
    title: String!
  }
  type Query {
    book(id: ID): Book
    books: [Book!]!
    shelf(first: Int, last: Int, after: String, before: String, genre: Genre): BookConnection!
    node(id: ID!): Node
    nodes(ids: [ID!]!): [Node]!
    search: [Item!]!
    featured: Titled
  }
  type Mutation {
    rename(input: RenameInput!): Book!
    remove(id: ID!): ID!
  }
  type Subscription {
    bookAdded: Book!
  }
`;
