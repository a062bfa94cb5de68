const tasks = [];

/** Runs after the current test, latest first. */
export function later(task) {
  tasks.push(task);
}

export const mochaHooks = {
  async afterEach() {
    while (tasks.length > 0) await tasks.pop()();
  },
};
