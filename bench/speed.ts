import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Group, Ratio } from './groups/group.js';
import { inputsOf, isAvailable, sum } from './inputs.js';
import { printTable } from './markdown.js';
import { meaningOf } from './meaning.js';
import { isJava, startWorker, type Worker } from './processes.js';
import { showSpread, spreadOf } from './statistics.js';
import { createWorkload, type WorkloadName } from './workloads.js';

/** How a run is set up. */
export interface Settings {
  /** For scratch files. */
  readonly folder: string;
  /** The samples of each contender. */
  readonly rounds: number;
  /** The workloads to time. */
  readonly workloads: RegExp;
  /** Whether to time the contender of this label. */
  readonly includes: (label: string) => boolean;
}

type Entry = readonly [label: string, contender: string];

/** The milliseconds of a run in each round, by label. */
type Times = ReadonlyMap<string, readonly number[]>;

const SAMPLE_MS = 150;
const WARM_UP_MS = 1500;
/** The JVM, and V8 on documents of many shapes, go on compiling for some seconds. */
const LONG_WARM_UP_MS = 5000;
const WARM_UP_TURNS = 5;
/** Two processes that run the same code can settle at different speeds, so no one process gives all the samples. */
const ROUNDS_IN_A_PROCESS = 3;

/** Times a group, and prints its speeds and ratios. Throws if the results of two contenders differ. */
export async function compareSpeeds(group: Group, settings: Settings): Promise<void> {
  const entries = Object.entries(group.contenders).filter(([label]) => settings.includes(label));
  const workloads = group.workloads.filter((name) => isAvailable(name) && settings.workloads.test(name));
  if (entries.length === 0 || workloads.length === 0) return;
  const columns: Times[] = [];
  for (const workload of workloads) {
    const able = entries.filter(([, contender]) => workload !== 'real' || !isJava(contender));
    columns.push(await race(able, workload, group, settings));
  }

  const kilobytes = workloads.map(createWorkload).map((workload) => {
    return (sum(inputsOf(workload).map((bytes) => bytes.length)) * workload.documents) / 1000;
  });
  const speed = (label: string, column: number): string => {
    const times = columns[column].get(label);
    return times ? showSpread(spreadOf(group.isCold ? times : times.map((time) => kilobytes[column] / time)), 0) : '';
  };
  const ratios = group.ratios.filter(({ of, to }) => [[of], [to].flat()].every((side) => side.some(isIn(columns[0]))));
  console.log(`### ${group.title}\n`);
  printTable([
    [group.isCold ? 'ms' : 'MB/s', ...workloads],
    ...entries.map(([label]) => [label, ...columns.map((_, column) => speed(label, column))]),
    ...ratios.map((ratio) => [
      `${ratio.of} to ${typeof ratio.to === 'string' ? ratio.to : 'the fastest npm peer'}`,
      ...columns.map((times) => showRatio(ratio, times)),
    ]),
  ]);
}

const isIn =
  (times: Times) =>
  (label: string): boolean =>
    times.has(label);

/** The contenders take turns, and another starts each round, so that a busy moment costs them all alike. */
async function race(
  entries: readonly Entry[],
  workload: WorkloadName,
  group: Group,
  settings: Settings,
): Promise<Times> {
  const { folder, rounds } = settings;
  const paths = entries.map((_, index) => join(folder, `result-${index}`));
  const times = entries.map((): number[] => []);
  const workers: Worker[] = [];
  try {
    for (let round = 0; round < rounds; round++) {
      if (!group.isCold && round % ROUNDS_IN_A_PROCESS === 0) {
        for (const [index, [, contender]] of entries.entries()) {
          await workers[index]?.stop();
          workers[index] = startWorker(contender, workload, folder, paths[index]);
        }
        await warmUp(workers, entries, workload);
      }
      for (let turn = 0; turn < entries.length; turn++) {
        const index = (round + turn) % entries.length;
        if (group.isCold) workers[index] = startWorker(entries[index][1], workload, folder, paths[index]);
        times[index].push(await workers[index].sample(group.isCold ? 0 : SAMPLE_MS));
        if (group.isCold) await workers[index].stop();
      }
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }

  const meanings = paths.map((path) => meaningOf(readFileSync(path), workload === 'real'));
  for (const path of paths) rmSync(path);
  const odd = meanings.findIndex((meaning) => meaning !== meanings[0]);
  if (odd >= 0) throw new Error(`On ${workload}, ${entries[odd][0]} and ${entries[0][0]} give different results`);
  return new Map(entries.map(([label], index) => [label, times[index]]));
}

/** By turns too, since after a wait of ten seconds V8 keeps its heap small and collects it several times as often. */
async function warmUp(workers: readonly Worker[], entries: readonly Entry[], workload: WorkloadName): Promise<void> {
  for (let turn = 0; turn < WARM_UP_TURNS; turn++) {
    for (const [index, [, contender]] of entries.entries()) {
      const isLong = isJava(contender) || workload === 'real';
      await workers[index].sample((isLong ? LONG_WARM_UP_MS : WARM_UP_MS) / WARM_UP_TURNS);
    }
  }
}

/** Each round gives one ratio, against the peer whose median is the best. */
function showRatio({ of, to, doesMore }: Ratio, times: Times): string {
  const own = times.get(of);
  const peers = [to].flat().flatMap((label) => (times.has(label) ? [times.get(label) ?? []] : []));
  const [fastest] = peers.sort((a, b) => spreadOf(a).median - spreadOf(b).median);
  if (!own || !fastest) return '';
  const spread = spreadOf(own.map((time, round) => fastest[round] / time));
  const figure = showSpread(spread, 2, '×');
  return doesMore && spread.low > 1 ? `${figure}, **ahead with more work: suspect**` : figure;
}
