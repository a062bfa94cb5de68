// Only Node's Response has the insides for a lazy body.
const nothing = () => undefined;

export { nothing as takeText, nothing as withLazyBody };
