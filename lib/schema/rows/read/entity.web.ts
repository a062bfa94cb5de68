// A page has no subgraphs, and so no entities.
export const entityRow = () => undefined;
