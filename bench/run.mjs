// npm run bench [-- words in the titles to run]
import { execFileSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { apolloComparisons } from './apollo-comparisons.mjs';
import { comparisons } from './comparisons.mjs';
import { median } from './measure.mjs';
import { reportComparisons } from './report-comparisons.mjs';

const filter = process.argv.slice(2).join(' ').toLowerCase();
const side = path.join(import.meta.dirname, 'side.mjs');
const measure = (task) =>
  JSON.parse(execFileSync(process.execPath, ['--expose-gc', side, JSON.stringify(task)]));
const round = (number) =>
  Number(number.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 5 });

console.log(
  `Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`,
);
let missed = 0;

for (const { title, sides, goals, rounds = 5, unit = 'ms' } of [
  ...comparisons,
  ...apolloComparisons,
  ...reportComparisons,
]) {
  if (!title.toLowerCase().includes(filter)) continue;
  const samples = Object.fromEntries(Object.keys(sides).map((label) => [label, []]));
  // The machine's speed drifts, so the sides alternate, and each ratio is taken within a round.
  for (let turn = 0; turn < rounds; turn++) {
    for (const [label, task] of Object.entries(sides)) samples[label].push(measure(task));
  }

  console.log(`\n${title}`);
  for (const [label, figures] of Object.entries(samples))
    console.log(`  ${label}: ${round(median(figures))} ${unit}`);
  for (const [one, other, bound, goal] of goals) {
    const value = median(samples[one].map((it, turn) => it / (other ? samples[other][turn] : 1)));
    const met = !bound || (bound === 'at most' ? value <= goal : value >= goal);
    if (!met) missed++;
    const verdict = bound ? ` (goal: ${bound} ${goal}, ${met ? 'met' : 'MISSED'})` : '';
    console.log(`  => ${other ? `${one} / ${other}` : one}: ${round(value)}${verdict}`);
  }
}

console.log(`\n${missed} goal(s) missed.`);
process.exitCode = missed > 0 ? 1 : 0;
