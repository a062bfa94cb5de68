import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect } from 'chai';
import { run } from './run.mjs';

export async function succeeds(running) {
  const { code, stdout, output } = await running;
  expect(code, output).to.equal(0);
  return stdout;
}

const folders = [];
process.once('exit', () => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
});

export function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'querymock-user-')));
  folders.push(folder);
  return folder;
}

let packing;

/** Packs once. Resolves to what `npm pack` reports, and the path of the `tarball`. */
export function pack() {
  const folder = packing ? undefined : temporaryFolder();
  return (packing ??= succeeds(
    run('npm', ['pack', '--json', '--silent', '--pack-destination', folder]),
  ).then((json) => {
    const [packed] = JSON.parse(json);
    return { ...packed, tarball: path.join(folder, packed.filename) };
  }));
}

/** An empty project with the packed package and these others. Resolves to its folder. */
export async function freshProject(...packages) {
  const cwd = temporaryFolder();
  fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
  const { tarball } = await pack();
  const args = ['install', '--prefer-offline', '--no-audit', tarball, ...packages];
  await succeeds(run('npm', args, { cwd, timeout: 280_000 }));
  return cwd;
}
