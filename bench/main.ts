// Prints the benchmark as Markdown: npm run bench -- [groups…] [--rounds N] [--only PATTERN] [--on PATTERN]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { GROUPS } from './groups.js';
import { isAvailable } from './inputs.js';
import { measureMemory } from './memory.js';
import { compileJava, JAVA_PEERS } from './processes.js';
import { measureScaling } from './scaling.js';
import { compareSpeeds } from './speed.js';

const DEFAULT_NAMES = [...Object.keys(GROUPS), 'xpath'];
const USAGE = `Usage: npm run bench -- [groups…] [--rounds N] [--only PATTERN] [--on PATTERN]
  groups    ${DEFAULT_NAMES.join(', ')} (the default: all of these), memory, scaling
  --rounds  samples of each contender (9)
  --only    the contenders or cases to run, as a regular expression over their labels
  --on      the workloads, likewise`;

function parseCommandLine(): { names: string[]; rounds: number; only: RegExp; workloads: RegExp } {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: {
        rounds: { type: 'string', default: '9' },
        only: { type: 'string', default: '' },
        on: { type: 'string', default: '' },
      },
    });
    const unknown = positionals.find((name) => ![...DEFAULT_NAMES, 'memory', 'scaling'].includes(name));
    if (unknown !== undefined) throw new Error(`There is no group "${unknown}"`);
    if (!/^[1-9]\d*$/.test(values.rounds)) throw new Error('--rounds takes a whole number from 1');
    const names = positionals.length > 0 ? positionals : DEFAULT_NAMES;
    return { names, rounds: Number(values.rounds), only: new RegExp(values.only), workloads: new RegExp(values.on) };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

const { names, rounds, only, workloads } = parseCommandLine();
const folder = mkdtempSync(join(tmpdir(), 'xmlwright-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

console.log(`Node ${process.version} on ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}.`);
console.log(`The contenders take turns. A figure is the median of ${rounds} rounds, with the quartiles in brackets.\n`);
const labels = names.flatMap((name) => Object.keys(GROUPS[name]?.contenders ?? {}));
const missing = JAVA_PEERS.filter((peer) => labels.includes(peer) && only.test(peer) && !compileJava(peer, folder));
for (const peer of missing) console.log(`${peer} is left out: see CONTRIBUTING.md for what it needs.\n`);
if (!isAvailable('real')) console.log('Real files and schemas are left out: there is no folder ../shared.\n');

const includes = (label: string): boolean => only.test(label) && !missing.includes(label);
for (const name of names) {
  if (name === 'memory') measureMemory(folder, includes);
  else if (name === 'scaling') measureScaling(includes);
  else if (name === 'xpath') (await import('./xpath.js')).measureXPath(rounds, includes);
  else await compareSpeeds(GROUPS[name], { folder, rounds, workloads, includes });
}
