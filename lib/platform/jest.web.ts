// Jest runs in no page.
const nothing = () => undefined;

export { nothing as jestErrors, nothing as jestTest };
