import { harmlessly } from '../../messages/harmlessly';

/**
 * Yarn 1 drops a `--`, and takes the options before it for its own, so a run would lose its
 * `--baseline` without a word. It leaves what was typed in a variable.
 */
export function asTyped(args: string[]): string[] {
  const typed = harmlessly(() => {
    const { original } = JSON.parse(process.env.npm_config_argv ?? '') as { original: string[] };
    return original.includes('querymock') ? original.slice(original.indexOf('querymock') + 1) : [];
  });
  if (typed?.[0] !== 'report' || args[0] !== 'report' || !typed.includes('--')) return args;

  // The variable is inherited, so it may tell of a command further out.
  const command = typed.slice(typed.indexOf('--') + 1);
  const isOurs =
    command.length > 0 &&
    !args.slice(0, -command.length).includes('--') &&
    command.every((word, index) => word === args.at(index - command.length));
  return isOurs ? typed : args;
}
