import { JSDOM } from 'jsdom';

/** Gives the enclosing suite a DOM, and returns React's tools, which load only once there is one. */
export function withDom() {
  const tools = {};
  const names = ['window', 'document', 'navigator', 'HTMLElement'].filter(
    (name) => !(name in globalThis),
  );
  // One window for all suites, since React and Testing Library keep hold of the first.
  const { window } = (withDom.dom ??= new JSDOM('', { url: 'http://localhost:3000' }));

  before(async () => {
    for (const name of names) globalThis[name] = window[name];
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
    Object.assign(tools, await import('@testing-library/react/pure.js'));
  });
  afterEach(() => tools.cleanup());
  after(async () => {
    // React's scheduler reads `window` in a task that may still be queued.
    await new Promise((resolve) => setTimeout(resolve, 20));
    for (const name of [...names, 'IS_REACT_ACT_ENVIRONMENT']) delete globalThis[name];
  });
  return tools;
}
