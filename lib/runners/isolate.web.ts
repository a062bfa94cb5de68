// A page cannot follow a test through its promises, and its host refuses before this is called.
export const isolate = undefined;
