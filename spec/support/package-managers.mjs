// The real package managers, each under its usual command, and with caches of its own.
import fs from 'node:fs';
import path from 'node:path';
import { succeeds, temporaryFolder } from './packed.mjs';
import { run } from './run.mjs';

const releases = {
  pnpm: { command: 'pnpm', from: 'pnpm@10.34.10', file: 'pnpm/bin/pnpm.cjs' },
  'Yarn 1': { command: 'yarn', from: 'yarn@1.22.22', file: 'yarn/bin/yarn.js' },
  'Yarn PnP': {
    command: 'yarn',
    from: '@yarnpkg/cli-dist@4.18.1',
    file: '@yarnpkg/cli-dist/bin/yarn.js',
  },
};

/** Resolves to the environment of a terminal for npm and for each of the others, by name. */
export async function installManagers() {
  const cwd = temporaryFolder();
  fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
  const packages = Object.values(releases).map(({ from }) => from);
  const flags = ['--prefer-offline', '--no-audit', '--no-bin-links', '--ignore-scripts'];
  await succeeds(run('npm', ['install', ...flags, ...packages], { cwd }));
  const registry = (await succeeds(run('npm', ['config', 'get', 'registry']))).trim();

  const settings = {
    npm: { npm_config_prefer_offline: 'true', npm_config_audit: 'false' },
    pnpm: { npm_config_registry: registry, npm_config_store_dir: path.join(cwd, 'pnpm-store') },
    // In a cache that outlived the run, Yarn 1 would find an earlier tarball of the same name.
    'Yarn 1': { YARN_REGISTRY: registry, YARN_CACHE_FOLDER: path.join(cwd, 'yarn-1') },
    'Yarn PnP': {
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
      YARN_GLOBAL_FOLDER: path.join(cwd, 'yarn-4'),
      YARN_ENABLE_TELEMETRY: '0',
    },
  };
  // `npm run` has put this project's own commands there.
  const folders = process.env.PATH.split(path.delimiter).filter((it) => !it.endsWith('.bin'));
  for (const [name, env] of Object.entries(settings)) {
    const bin = path.join(cwd, name);
    env.PATH = [bin, ...folders].join(path.delimiter);
    if (!releases[name]) continue;
    const { command, file } = releases[name];
    fs.mkdirSync(bin);
    fs.chmodSync(path.join(cwd, 'node_modules', file), 0o755);
    fs.symlinkSync(path.join(cwd, 'node_modules', file), path.join(bin, command));
  }
  return settings;
}
