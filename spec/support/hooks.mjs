// Passthrough uses the environment's proxy, which cannot reach a spec's own server.
if (globalThis.process?.env) process.env.no_proxy = '127.0.0.1,localhost,::1';

const tasks = [];

/** Runs after the current test, latest first. */
export function later(task) {
  tasks.push(task);
}

/** The warnings that the current test printed. Most specs state only the data that they assert. */
export const printed = [];

const { warn } = console;
console.warn = (...parts) => {
  if (String(parts[0]).startsWith('QueryMock warning:')) printed.push(parts[0]);
  else warn(...parts);
};

// Node prints a process warning from a listener of its own. A spec's listener still hears ours.
for (const print of globalThis.process?.listeners?.('warning') ?? []) {
  process.off('warning', print);
  process.on('warning', (warning) => warning.name === 'QueryMockWarning' || print(warning));
}

export const mochaHooks = {
  async afterEach() {
    while (tasks.length > 0) await tasks.pop()();
    printed.length = 0;
  },
};
