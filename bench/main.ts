// Prints the benchmark as Markdown: npm run bench -- [groups…] [--rounds N] [--only PATTERN]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { GROUPS } from './groups.js';
import { measureMemory, measureScaling } from './growth.js';
import { compileWoodstox, isJava } from './processes.js';
import { compareSpeeds } from './speed.js';

const USAGE = `Usage: npm run bench -- [groups…] [--rounds N] [--only PATTERN]
  groups    ${Object.keys(GROUPS).join(', ')} (the default: all of these), memory, scaling
  --rounds  samples of each contender, of which the best counts (5)
  --only    the contenders to time, as a regular expression over their labels`;

function parseCommandLine(): { names: string[]; rounds: number; only: RegExp } {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { rounds: { type: 'string', default: '5' }, only: { type: 'string', default: '' } },
    });
    const unknown = positionals.find((name) => ![...Object.keys(GROUPS), 'memory', 'scaling'].includes(name));
    if (unknown !== undefined) throw new Error(`There is no group "${unknown}"`);
    if (!/^[1-9]\d*$/.test(values.rounds)) throw new Error('--rounds takes a whole number from 1');
    const names = positionals.length > 0 ? positionals : Object.keys(GROUPS);
    return { names, rounds: Number(values.rounds), only: new RegExp(values.only) };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

const { names, rounds, only } = parseCommandLine();
const folder = mkdtempSync(join(tmpdir(), 'xmlwright-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

console.log(`Node ${process.version} on ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}.`);
console.log(`Each contender runs in its own process; they take turns, and the best of ${rounds} samples counts.\n`);
const hasWoodstox = compileWoodstox(folder);
if (!hasWoodstox) console.log('Woodstox is left out: it needs a JDK, and libwoodstox-java or WOODSTOX_CLASSPATH.\n');

const includes = (label: string, contender: string): boolean => only.test(label) && (hasWoodstox || !isJava(contender));
for (const name of names) {
  if (name === 'memory') measureMemory(folder);
  else if (name === 'scaling') measureScaling();
  else await compareSpeeds(GROUPS[name], { folder, rounds, includes });
}
