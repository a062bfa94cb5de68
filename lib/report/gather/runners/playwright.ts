import { loadedMocha } from './mocha';
import { loaded, type Runner } from './runner';

interface Globals {
  currentTestInfo?: () => { file: string; titlePath: string[] } | null;
}

export const playwright: Runner = () => {
  const globals = loaded(/[\\/]playwright[\\/]lib[\\/](common[\\/])?globals\.js$/);
  const { currentTestInfo } = Object(globals) as Globals;
  // A script under another runner may use Playwright's `expect`.
  if (!currentTestInfo || loadedMocha()) return undefined;
  return () => {
    const test = currentTestInfo();
    if (!test) return undefined;
    return { file: test.file, title: test.titlePath.slice(1).join(' › '), isFiltered: false };
  };
};
