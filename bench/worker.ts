// One contender's process. Each line on standard input asks it to run for that many milliseconds, at least once, and
// it answers with the mean time of a run, garbage collection included. At the end it saves its last result.
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Contender, Result } from './contender.js';
import { createWorkload, type WorkloadName } from './workloads.js';

const [module, name, workloadName, path] = process.argv.slice(2);
const workload = createWorkload(workloadName as WorkloadName);

const beforeLoading = performance.now();
const contender: Contender = (await import(`./contenders/${module}.js`))[name];
// The first answer includes this, so that it is the time of a cold start.
let loadingTime = performance.now() - beforeLoading;

const run = contender(workload, path);
let result: Result;
for await (const request of createInterface({ input: process.stdin })) {
  const start = performance.now();
  let runs = 0;
  do {
    for (let document = 0; document < workload.documents; document++) {
      const outcome = run();
      result = outcome instanceof Promise ? await outcome : outcome;
    }
    runs++;
  } while (performance.now() - start < Number(request));
  console.log((performance.now() - start) / runs + loadingTime);
  loadingTime = 0;
}
while (typeof result === 'function') result = result();
if (result !== undefined) {
  const parts = [typeof result === 'number' ? String(result) : result].flat();
  // No document holds U+0000, so it can separate them.
  writeFileSync(path, Buffer.concat(parts.flatMap((part) => [Buffer.of(0), Buffer.from(part)]).slice(1)));
}
