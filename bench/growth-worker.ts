// Runs one case of growth.ts at one size, and prints its time and the peak memory of this process.
import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import {
  createReader,
  createStringWriter,
  pipeXML,
  type WriterOptions,
  writeXML,
  type XMLStreamWriter,
} from 'xmlwright';
import { writeXMLFile } from 'xmlwright/node';
import { writeProduct } from './contenders/xmlwright.js';
import { createWorkload } from './workloads.js';

type Case = (size: number, path: string) => unknown;

/** Writes `size` bytes to the file. */
function exporting(
  writeRecord: (writer: XMLStreamWriter, index: number) => void,
  options?: WriterOptions,
  write: typeof writeXMLFile = writeXMLFile,
): Case {
  return (size, path) =>
    write(
      path,
      async (writer) => {
        writer.writeStartElement('catalog');
        for (let index = 0; writer.bytesWritten < size; index++) {
          writeRecord(writer, index);
          if (writer.needsDrain) await writer.drain();
        }
        writer.writeEndDocument();
      },
      options,
    );
}

/** Writes one document with `size` of something. */
function writing(writeOne: (writer: XMLStreamWriter, index: number) => void, options?: WriterOptions): Case {
  return (size) => {
    const writer = createStringWriter(options).writeStartElement('r');
    for (let index = 0; index < size; index++) writeOne(writer, index);
    return writer.writeEndDocument().toBytes();
  };
}

/** Reads one document with `size` of something. */
function reading(documentOf: (size: number) => string): Case {
  return (size) => {
    const reader = createReader(documentOf(size), { limits: { depth: size, attributes: size } });
    while (reader.hasNext()) reader.next();
  };
}

const tagWith = (size: number, attribute: (index: number) => string): string =>
  `<r ${Array.from({ length: size }, (_, index) => attribute(index)).join(' ')}/>`;

// Few products, used over and over, so that the memory is the writer's and not the data's.
const { products } = createWorkload('small');
const record = (writer: XMLStreamWriter, index: number): void =>
  writeProduct(writer, products[index % products.length]);

const CASES = {
  plain: exporting(record),
  'every element a new name': exporting((writer, index) => writer.writeElement(`e${index}`, products[0].description)),
  'through createWriteStream': exporting(record, {}, (path, produce) => writeXML(createWriteStream(path), produce)),
  indented: exporting(record, { indent: 2 }),
  // Reads the file that the case before it left.
  'reader piped to writer': (_, path) => writeXMLFile(path, (writer) => pipeXML(createReadStream(path), writer)),
  'writing depth': writing((writer) => writer.writeStartElement('a')),
  'writing depth, a namespace each': writing((writer, index) =>
    writer.writeStartElement(`p${index}`, 'a', `u:${index}`),
  ),
  'writing depth, new names in an svg of HTML': writing(
    (writer, index) => writer.writeStartElement(index === 0 ? 'svg' : `e${index}`),
    { method: 'html' },
  ),
  'writing attributes': writing((writer, index) => writer.writeAttribute(`a${index}`, 'v')),
  'writing attributes, a namespace each': writing((writer, index) => writer.writeAttribute(`u:${index}`, 'a', 'v')),
  'writing declarations': writing((writer, index) => writer.writeNamespace(`p${index}`, `u:${index}`)),
  'reading depth': reading((size) => '<a>'.repeat(size) + '</a>'.repeat(size)),
  'reading attributes': reading((size) => tagWith(size, (index) => `a${index}="v"`)),
  'reading declarations': reading((size) => tagWith(size, (index) => `xmlns:p${index}="u:${index}"`)),
} satisfies Record<string, Case>;

/** The names of the cases. */
export type CaseName = keyof typeof CASES;

/** What this process prints. */
export interface Cost {
  readonly milliseconds: number;
  readonly megabytes: number;
}

/** On Linux, maxRSS starts from the size of the parent process, so it can be far too high. */
function peakKibibytes(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

const [name, size, runs, path] = process.argv.slice(2);
let milliseconds = Number.POSITIVE_INFINITY;
for (let run = 0; run < Number(runs); run++) {
  const start = performance.now();
  await CASES[name as CaseName](Number(size), path);
  milliseconds = Math.min(milliseconds, performance.now() - start);
}
console.log(JSON.stringify({ milliseconds, megabytes: (peakKibibytes() * 1024) / 1e6 } satisfies Cost));
