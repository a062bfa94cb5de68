// A page has no subgraphs, and so no keys.
const nothing = () => undefined;

export { nothing as findByKey, nothing as referringByKey, nothing as statedOf };
