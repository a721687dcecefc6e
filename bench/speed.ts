import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { documentOf } from './contenders/strings.js';
import type { Group, Ratio } from './groups.js';
import { printTable, withTarget } from './markdown.js';
import { meaningOf } from './meaning.js';
import { isJava, startWorker, type Worker } from './processes.js';
import { createWorkload, type WorkloadName } from './workloads.js';

/** How a run is set up. */
export interface Settings {
  /** For scratch files. */
  readonly folder: string;
  /** The samples of each contender, of which the best counts. */
  readonly rounds: number;
  /** Whether to time the contender of this label and name. */
  readonly includes: (label: string, contender: string) => boolean;
}

/** Megabytes of the workload's plain document a second, by label. */
type Speeds = ReadonlyMap<string, number>;

const SAMPLE_MS = 200;
const WARM_UP_MS = 500;
const JAVA_WARM_UP_MS = 2000;

/** Times a group, and prints its speeds and ratios. Throws if the results of two contenders differ. */
export async function compareSpeeds(group: Group, settings: Settings): Promise<void> {
  const contenders = Object.entries(group.contenders).filter((entry) => settings.includes(...entry));
  if (contenders.length === 0) return;
  const columns: Speeds[] = [];
  for (const workload of group.workloads) columns.push(await race(contenders, workload, group, settings));

  console.log(`### ${group.title}\n`);
  printTable([
    ['MB/s', ...group.workloads],
    ...contenders.map(([label]) => [label, ...columns.map((speeds) => speeds.get(label)?.toFixed(0) ?? '')]),
  ]);
  const ratios = group.ratios.filter(({ of, to }) => [of, to].flat().every((label) => columns[0].has(label)));
  if (ratios.length === 0) return;
  printTable([['Ratio (target)', ...group.workloads], ...ratios.map((ratio) => ratioRow(ratio, columns))]);
}

/** The contenders take turns, so that a busy moment on the machine costs them all alike. */
async function race(
  contenders: readonly [label: string, contender: string][],
  workload: WorkloadName,
  { isCold }: Group,
  { folder, rounds }: Settings,
): Promise<Speeds> {
  const paths = contenders.map((_, index) => join(folder, `result-${index}`));
  const best = contenders.map(() => Number.POSITIVE_INFINITY);
  const workers: Worker[] = [];
  try {
    for (let round = 0; round < rounds; round++) {
      for (const [index, [, contender]] of contenders.entries()) {
        if (isCold || round === 0) {
          workers[index] = startWorker(contender, workload, folder, paths[index]);
          if (!isCold) await workers[index].sample(isJava(contender) ? JAVA_WARM_UP_MS : WARM_UP_MS);
        }
        best[index] = Math.min(best[index], await workers[index].sample(isCold ? 0 : SAMPLE_MS));
        if (isCold) await workers[index].stop();
      }
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }

  const meanings = paths.map((path) => meaningOf(readFileSync(path)));
  for (const path of paths) rmSync(path);
  const odd = meanings.findIndex((meaning) => meaning !== meanings[0]);
  if (odd >= 0) throw new Error(`On ${workload}, ${contenders[odd][0]} and ${contenders[0][0]} give different results`);

  const data = createWorkload(workload);
  const kilobytes = (documentOf(data).length * data.documents) / 1000;
  return new Map(contenders.map(([label], index) => [label, kilobytes / best[index]]));
}

function ratioRow({ of, to, targets = [] }: Ratio, columns: readonly Speeds[]): string[] {
  const cells = columns.map((speeds, column) => {
    const fastest = Math.max(...[to].flat().map((label) => speeds.get(label) ?? 0));
    const ratio = (speeds.get(of) ?? 0) / fastest;
    const target = targets.at(column);
    const figure = `${ratio.toFixed(2)}×`;
    return target === undefined ? figure : withTarget(figure, `${target}×`, ratio >= target);
  });
  return [`${of} to ${typeof to === 'string' ? to : 'the fastest npm writer'}`, ...cells];
}
