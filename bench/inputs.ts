// The documents that are read: generated catalogs, and public files from the folder ../shared beside the checkout.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Contender, Result } from './contender.js';
import { documentOf } from './contenders/strings.js';
import { invoiceWith } from './rule-sets.js';
import type { Workload, WorkloadName } from './workloads.js';

const DATA = resolve('../shared/data');

/** The schema of the workload `statement`. */
export const STATEMENT_SCHEMA = join(DATA, 'schemas/camt.053.001.08/xsd/camt.053.001.08.xsd');
const ENTRIES_SCHEMA = join(DATA, 'schemas/camt.053.001.02/xsd/camt.053.001.02.xsd');
/** The schema of the workload `UBL`. */
export const UBL_SCHEMA = join(DATA, 'schemas/ubl-2.1/xsd/maindoc/UBL-Invoice-2.1.xsd');

const STATEMENT_BYTES = 8e6;

/** A bank statement, cut around its first entry. */
export function statementParts(): { head: string; entry: string; tail: string } {
  const text = readFileSync(join(DATA, 'schemas/camt.053.001.08/instances/camt053.v8.xml'), 'utf8');
  const start = text.search(/\s*<Ntry>/);
  const endTag = '</Ntry>';
  return {
    head: text.slice(0, start),
    entry: text.slice(start, text.indexOf(endTag) + endTag.length),
    tail: text.slice(text.lastIndexOf(endTag) + endTag.length),
  };
}

function statement(): Buffer {
  const { head, entry, tail } = statementParts();
  const entries = Array.from({ length: Math.round(STATEMENT_BYTES / entry.length) }, (_, index) =>
    entry.replace(/(<Amt [^>]*>)[^<]*/, `$1${(index / 7).toFixed(2)}`).replace('<AcctSvcrRef>', `$&${index}`),
  );
  return Buffer.from(head + entries.join('') + tail);
}

/** A statement of short entries with no indentation, which is nearly all tags and short values. */
function entries(): Buffer {
  const sample = readFileSync(join(DATA, 'schemas/camt.053.001.02/instances/camt053.v2.minimal.xml'), 'utf8');
  const text = sample.replace(/>\s+</g, '><');
  return Buffer.from(text.replace(/<Ntry>.*<\/Ntry>/s, (entry) => entry.repeat(STATEMENT_BYTES / entry.length)));
}

/** The schema of a workload that is a bank statement. */
export function schemaPathOf({ name }: Pick<Workload, 'name'>): string {
  return name === 'entries' ? ENTRIES_SCHEMA : STATEMENT_SCHEMA;
}

/** Those that every peer can read: in UTF-8, and with no element inside an entity. */
function realFiles(): Buffer[] {
  const folder = join(DATA, 'real');
  const names = readdirSync(folder).filter((name) => name.endsWith('.xml') && !/^enc-|-ns-entities/.test(name));
  return names.map((name) => readFileSync(join(folder, name)));
}

const FROM_FILES: Partial<Record<WorkloadName, () => Buffer[]>> = {
  real: realFiles,
  statement: () => [statement()],
  entries: () => [entries()],
  invoice: () => [invoiceWith(1)],
  invoice1000: () => [invoiceWith(1000)],
  invoice10000: () => [invoiceWith(10_000)],
  UBL: () => [readFileSync(join(DATA, 'schemas/ubl-2.1/instances/UBL-Invoice-2.1-Example-Trivial.xml'))],
};

/** Whether the files of a workload are there, if it needs any. */
export function isAvailable(name: WorkloadName): boolean {
  return !(name in FROM_FILES) || existsSync(DATA);
}

/** The documents of a workload, in UTF-8. */
export function inputsOf(workload: Workload): Buffer[] {
  return FROM_FILES[workload.name]?.() ?? [documentOf(workload)];
}

/** A contender that runs `job` on each document. `compare` makes the outcomes comparable, off the clock. */
export function onEachInput<Outcome>(
  job: (bytes: Buffer) => Outcome,
  compare: (outcomes: Outcome[]) => Result,
): Contender {
  return (workload) => {
    const inputs = inputsOf(workload);
    return () => {
      const outcomes = inputs.map((bytes) => job(bytes));
      return () => compare(outcomes);
    };
  };
}

/** The sum of some counts. */
export const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);

/** The text of a document, for the peers that take no bytes. */
export const textOf = (bytes: Buffer): string => bytes.toString('utf8', bytes[0] === 0xef ? 3 : 0);
