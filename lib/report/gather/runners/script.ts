import { existsSync, realpathSync } from 'node:fs';
import { harmlessly } from '../../../messages/harmlessly';

/** The script that Node has started, with the links in node_modules/.bin followed. */
const [, given = ''] = process.argv;
const script = existsSync(given) ? realpathSync(given) : given;

/** If the script belongs to a package, that is the runner, and the script is no test. */
const folder = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(script)?.[0];

export const isRunnersScript = (file: string): boolean => !!folder && file === given;

/** `what` completes "The report cannot tell". */
export function cannotTell(what: string): string {
  const manifest = folder && harmlessly(() => require(`${folder}/package.json`) as unknown);
  const { name = 'Node', version = process.versions.node } = Object(manifest) as Partial<
    Record<string, string>
  >;
  return `The report cannot tell ${what} under ${name} ${version}. Update querymock, or use a runner and version that its docs/runners.md lists.`;
}
