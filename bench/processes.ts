import { spawn, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { inputsOf, schemaPathOf } from './inputs.js';
import { createWorkload, type WorkloadName } from './workloads.js';

/** A contender's process, which is idle between requests. */
export interface Worker {
  /** Runs for this long, at least once, and gives the milliseconds of a run. */
  sample(milliseconds: number): Promise<number>;
  /** Ends the process, which leaves its result in its file. */
  stop(): Promise<void>;
}

/** Where Debian's libwoodstox-java puts them. */
const JARS = process.env.WOODSTOX_CLASSPATH ?? '/usr/share/java/woodstox-core.jar:/usr/share/java/stax2-api.jar';

// This file runs from build/bench.
const JAVA_SOURCES = fileURLToPath(new URL('../../bench/contenders', import.meta.url));
const WORKER = fileURLToPath(new URL('worker.js', import.meta.url));
/** V8 takes a process that waits for its turn to be idle, and would collect its hidden classes and their compiled code. */
const STAYS_WARM = '--no-memory-reducer';

/** The contenders that run on the JVM. */
export const JAVA_PEERS = ['Woodstox', 'Xerces', 'Transformer'];

/** Compiles one of them into `folder`. Returns false where Java or its library is missing. */
export function compileJava(peer: string, folder: string): boolean {
  const sources = [peer, 'Sampling'].map((name) => join(JAVA_SOURCES, `${name}.java`));
  return spawnSync('javac', ['-cp', JARS, '-d', folder, ...sources]).status === 0;
}

/** Whether a contender, named `module/export`, runs on the JVM. */
export function isJava(contender: string): boolean {
  return JAVA_PEERS.includes(contender.split('/')[0]);
}

/** Starts the process of a contender. `folder` is for scratch files, and `resultPath` for its result. */
export function startWorker(contender: string, workload: WorkloadName, folder: string, resultPath: string): Worker {
  const [module, name] = contender.split('/');
  const [command, ...words] = isJava(contender)
    ? ['java', '-cp', JARS + delimiter + folder, module, name, ...describeToJava(workload, folder)]
    : [process.execPath, STAYS_WARM, WORKER, module, name, workload];
  const child = spawn(command, [...words, resultPath], { stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = new Promise((resolve) => child.on('close', resolve));
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A process that died shows as a missing answer.
  child.stdin.on('error', () => {});
  return {
    async sample(milliseconds) {
      child.stdin.write(`${milliseconds}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error(`${contender} failed on ${workload}`);
      return Number(value);
    },
    async stop() {
      child.stdin.end();
      await closed;
    },
  };
}

function describeToJava(workload: WorkloadName, folder: string): string[] {
  const data = createWorkload(workload);
  const path = join(folder, 'input');
  if (workload === 'statement' || workload === 'entries') {
    writeFileSync(path, inputsOf(data)[0]);
    return [schemaPathOf(data), path];
  }
  const { products, isNamespaced, documents } = data;
  writeFileSync(path, products.map((p) => [p.id, p.name, p.currency, p.price, p.description].join('\t')).join('\n'));
  return [path, String(isNamespaced), String(documents)];
}
