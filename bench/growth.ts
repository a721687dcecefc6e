// How time and memory grow with the document.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CaseName, Cost } from './growth-worker.js';
import { printTable, withTarget } from './markdown.js';

const WORKER = fileURLToPath(new URL('growth-worker.js', import.meta.url));

/** With the most megabytes that each may hold. The last reads the output of the one before it. */
const EXPORTS: readonly [CaseName, number][] = [
  ['indented', 100],
  ['every element a new name', 100],
  ['through createWriteStream', 100],
  ['plain', 100],
  ['reader piped to writer', 130],
];

const SHAPES: readonly CaseName[] = [
  'writing depth',
  'writing depth, a namespace each',
  'writing depth, new names in an svg of HTML',
  'writing attributes',
  'writing attributes, a namespace each',
  'writing declarations',
  'reading depth',
  'reading attributes',
  'reading declarations',
];
const COUNT = 20_000;

function measure(name: CaseName, size: number, runs: number, path = ''): Cost {
  return JSON.parse(execFileSync(process.execPath, [WORKER, name, `${size}`, `${runs}`, path], { encoding: 'utf8' }));
}

/** Prints the peak memory and the time of exports of 100 MB and 1 GB. It needs 2 GB of disk in `folder`. */
export function measureMemory(folder: string): void {
  const path = join(folder, 'export.xml');
  const [small, large] = [1e8, 1e9].map((size) => EXPORTS.map(([name]) => measure(name, size, 1, path)));
  console.log('### Exports to a file\n');
  printTable([
    ['Export', 'Peak memory, 100 MB', 'Peak memory, 1 GB (limit)', 'Time, 1 GB', 'Against 100 MB'],
    ...EXPORTS.map(([name, limit], row) => [
      name,
      `${small[row].megabytes.toFixed(0)} MB`,
      withTarget(`${large[row].megabytes.toFixed(0)} MB`, `${limit} MB`, large[row].megabytes <= limit),
      `${(large[row].milliseconds / 1000).toFixed(1)} s`,
      `${(large[row].milliseconds / small[row].milliseconds).toFixed(1)}×`,
    ]),
  ]);
}

/** Prints the time of documents that are deep or have a wide tag, at one size and ten times that. */
export function measureScaling(): void {
  const rows = SHAPES.map((name) => {
    const [small, large] = [COUNT, COUNT * 10].map((size) => measure(name, size, 5).milliseconds);
    return [name, `${small.toFixed(1)} ms`, `${large.toFixed(1)} ms`, `${(large / small).toFixed(1)}×`];
  });
  console.log('### Scaling\n');
  printTable([['Shape', `${COUNT}`, `${COUNT * 10}`, 'Growth (linear 10×, quadratic 100×)'], ...rows]);
}
