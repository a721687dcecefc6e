// The peak memory and the time of jobs on large files, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isAvailable } from './inputs.js';
import { printTable } from './markdown.js';

interface Case {
  /** The `module/export` in the folder large, or the words of a command. */
  readonly job: string | readonly string[];
  /** The job that makes the file which this one reads. */
  readonly input?: string;
  /** The size of the larger run, in bytes of XML unless `unit` is given. The smaller run has a tenth. */
  readonly size?: number;
  readonly unit?: string;
}

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

const GIGABYTE = 1e9;
const FEED = 'catalogs/plain';
const RECORDS = { size: 1e6, unit: 'records' };

const CASES: Readonly<Record<string, Case>> = {
  writing: { job: FEED },
  'writing, indented': { job: 'catalogs/indented' },
  'writing, every element a new name': { job: 'catalogs/newNames' },
  'writing through createWriteStream': { job: 'catalogs/throughStream' },
  'reader piped to writer': { job: 'catalogs/pipe', input: FEED },
  'to NDJSON by readObjects': { job: 'ndjson/byObjects', input: FEED },
  'to NDJSON by xmlwright select': { job: ['select', 'product', '--json'], input: FEED },
  'to NDJSON by a saxes handler': { job: 'ndjson/bySaxes', input: FEED },
  'editing one value': { job: 'edits/edit', input: FEED, size: 1e7 },
  'loading the editor alone': { job: 'edits/nothing', size: 0 },
  'statement, written under its schema': { job: 'statements/write' },
  'statement, validated': { job: 'statements/validate', input: 'statements/write' },
  'statement, typed records written': { job: 'statements/writeRecords', ...RECORDS },
  'statement, typed records read': { job: 'statements/readRecords', input: 'statements/writeRecords', ...RECORDS },
  'statement, a fault in every hundredth record': { job: 'statements/readFlawed', input: 'statements/writeFlawed' },
};

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const COMMAND: string = JSON.parse(readFileSync('package.json', 'utf8')).bin.xmlwright;

/** The job's standard output goes to the file `output`, and its peak memory comes back on descriptor 3. */
function run(job: Case['job'], size: number, input: string, output: string): Cost {
  const words =
    typeof job === 'string' ? [beside('large/main.js'), job, `${size}`, input, output] : [COMMAND, ...job, input];
  const file = openSync(output, 'w');
  const start = performance.now();
  const child = spawnSync(
    process.execPath,
    ['--import', new URL('large/peak-memory.js', import.meta.url).href, ...words],
    {
      stdio: ['ignore', file, 'inherit', 'pipe'],
    },
  );
  const seconds = (performance.now() - start) / 1000;
  closeSync(file);
  if (child.status !== 0) throw new Error(`${job} failed`);
  return { seconds, megabytes: Number(child.output[3]) };
}

function measure({ job, input }: Case, size: number, folder: string): Cost {
  const inputPath = join(folder, `${input?.replace('/', '-')}-${size}.xml`);
  if (input && !existsSync(inputPath)) run(input, size, '', inputPath);
  const outputPath = join(folder, 'output');
  const cost = run(job, size, inputPath, outputPath);
  rmSync(outputPath);
  return cost;
}

/** Prints each job's cost at its size, and its memory at a tenth of that. It needs 4 GB of disk in `folder`. */
export function measureMemory(folder: string, includes: (label: string) => boolean): void {
  const rows = Object.entries(CASES)
    .filter(([label]) => includes(label) && (!label.startsWith('statement') || isAvailable('statement')))
    .map(([label, entry]) => {
      const { size = GIGABYTE, unit } = entry;
      const [small, large] = [size / 10, size].map((part) => measure(entry, part, folder));
      return [
        label,
        unit ? `${size} ${unit}` : `${size / 1e6} MB`,
        `${large.seconds.toFixed(1)} s`,
        `${large.megabytes.toFixed(0)} MB`,
        `${small.megabytes.toFixed(0)} MB`,
      ];
    });
  console.log('### Large files\n');
  printTable([['Job', 'Size', 'Time', 'Peak memory of the process', 'At a tenth of the size'], ...rows]);
}
