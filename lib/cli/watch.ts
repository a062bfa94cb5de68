import { statSync } from 'node:fs';

/**
 * Calls `onChange`, never twice at once, when a listed file or the list changes. It polls, because
 * editors replace a file, and a watch on the old one would go deaf. Returns the way to stop.
 */
export function watch(list: () => string[], onChange: () => Promise<void>): () => void {
  const look = () => {
    try {
      const stats = list().map((file) => ({ file, stat: statSync(file) }));
      return stats.map(({ file, stat }) => [file, stat.ino, stat.size, stat.ctimeMs]).join();
    } catch {
      return 'unreadable';
    }
  };
  // Unknown at first, as a file may have changed since it was loaded.
  let seen: string | undefined;
  let changes = Promise.resolve();
  const timer = setInterval(() => {
    const now = look();
    if (now !== seen) changes = changes.then(onChange);
    seen = now;
  }, 100);
  return () => clearInterval(timer);
}
