import { fs } from './node-fs';
import { path } from './node-path';

/** The version of a package as we, or the package `from`, would load it. Nothing if it is not installed. */
export function versionOf(name: string, from?: string): string | undefined {
  let folder;
  try {
    const paths = from && { paths: [path.dirname(require.resolve(from))] };
    folder = paths ? require.resolve(name, paths) : require.resolve(name);
  } catch {
    return undefined;
  }
  // Not every package exports its package.json, so it is looked for above the entry.
  while (folder !== (folder = path.dirname(folder))) {
    const file = path.join(folder, 'package.json');
    const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '{}';
    const { version } = JSON.parse(text) as { version?: string };
    if (version) return version;
  }
  return '(unknown)';
}
