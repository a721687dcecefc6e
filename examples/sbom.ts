// Streams a CycloneDX bill of materials for an npm project to standard output.
//
//   npm start --silent -- [path/to/package-lock.json] > bom.xml
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { type StreamWriter, writeXML, type XMLStreamWriter } from 'xmlwright';

/** A package in a lock file. */
interface Entry {
  name?: string;
  version?: string;
  integrity?: string;
  license?: string | { type?: string };
  link?: boolean;
  dependencies?: Record<string, Entry>;
}

/** Lockfile versions 2 and 3 list `packages` by folder. Version 1 nests `dependencies` by name. */
interface LockFile extends Entry {
  lockfileVersion?: number;
  packages?: Record<string, Entry>;
}

/** The schema takes only SPDX's own list as an `id`, so a licence that is not among these goes out as a `name`. */
const COMMON_SPDX_ID =
  /^(0BSD|Apache-2\.0|Artistic-2\.0|BlueOak-1\.0\.0|BSD-[23]-Clause|CC0-1\.0|CC-BY-[34]\.0|EPL-[12]\.0|(GPL-[23]\.0|LGPL-(2\.1|3\.0)|AGPL-3\.0)(-only|-or-later)?|ISC|MIT|MIT-0|MPL-2\.0|Python-2\.0|Unlicense|WTFPL|Zlib)$/;
const SPDX_EXPRESSION = /^\(*[\w.+-]+\)*( (AND|OR|WITH) \(*[\w.+-]+\)*)+$/;

async function writeBOM(writer: StreamWriter, project: Entry, packages: [string, Entry][]): Promise<void> {
  writer.writeStartDocument().writeStartElement('bom').writeDefaultNamespace('http://cyclonedx.org/schema/bom/1.6');
  writer.writeAttributes({ serialNumber: `urn:uuid:${crypto.randomUUID()}`, version: 1 });

  writer.writeStartElement('metadata').writeElement('timestamp', new Date());
  if (project.name) writeComponent(writer, 'application', '.', project);
  writer.writeEndElement();

  writer.writeStartElement('components');
  for (const [folder, entry] of packages) {
    writeComponent(writer, 'library', folder, entry);
    if (writer.needsDrain) await writer.drain();
  }
  writer.writeEndDocument();
}

function writeComponent(writer: XMLStreamWriter, type: string, folder: string, entry: Entry): void {
  // npm records a name only where the folder's is not it: for an alias or a workspace.
  const { name = folder.replace(/^.*?((@[^/]+\/)?[^/]+)$/, '$1'), version, integrity = '', license } = entry;
  writer.writeStartElement('component').writeAttributes({ type, 'bom-ref': folder }).writeElement('name', name);
  if (version) writer.writeElement('version', version);

  const hashes = [...integrity.matchAll(/sha(1|256|384|512)-([\w+/]+)/g)];
  if (hashes.length > 0) {
    writer.writeStartElement('hashes');
    for (const [, bits, digest] of hashes) {
      writer.writeElement('hash', Buffer.from(digest, 'base64').toString('hex'), { alg: `SHA-${bits}` });
    }
    writer.writeEndElement();
  }

  // Old packages give an object, or a list of choices.
  const terms = [license].flat().map((choice) => (typeof choice === 'string' ? choice : choice?.type));
  if (terms.some(Boolean)) writeLicense(writer, terms.filter(Boolean).join(' OR '));

  const path = name.split('/').map(encodeURIComponent).join('/');
  writer.writeElement('purl', version ? `pkg:npm/${path}@${encodeURIComponent(version)}` : `pkg:npm/${path}`);
  writer.writeEndElement('component');
}

function writeLicense(writer: XMLStreamWriter, terms: string): void {
  writer.writeStartElement('licenses');
  if (SPDX_EXPRESSION.test(terms)) {
    writer.writeElement('expression', terms);
  } else {
    writer.writeStartElement('license');
    writer.writeElement(COMMON_SPDX_ID.test(terms) ? 'id' : 'name', terms).writeEndElement();
  }
  writer.writeEndElement();
}

function checked([folder, entry]: [string, Entry]): [string, Entry] {
  const isText = (field: unknown): boolean => field === undefined || typeof field === 'string';
  if (entry instanceof Object && [entry.name, entry.version, entry.integrity].every(isText)) return [folder, entry];
  throw new Error(`the entry "${folder}" is damaged`);
}

/** The packages of lockfile version 1 by folder. There an alias has the version `npm:name@1.0.0`. */
function* nestedPackages(parent: Entry, prefix = ''): Generator<[string, Entry]> {
  for (const [key, value] of Object.entries(parent.dependencies ?? {})) {
    const [folder, entry] = checked([`${prefix}node_modules/${key}`, value]);
    const [, name = key, version = entry.version] = /^npm:(.+)@(.+)$/.exec(entry.version ?? '') ?? [];
    yield [folder, { ...entry, name, version }];
    yield* nestedPackages(entry, `${folder}/`);
  }
}

async function main(path: string): Promise<void> {
  // TextDecoder drops the byte order mark that some editors add.
  const lock: LockFile = JSON.parse(new TextDecoder().decode(await readFile(path))) ?? {};
  if (lock.lockfileVersion !== 1 && !(lock.packages instanceof Object)) throw new Error('not an npm lock file');
  const entries = lock.packages ? Object.entries(lock.packages).map(checked) : [...nestedPackages(lock)];

  // The folder '' is the project itself, and a link points to a folder that has its own entry.
  const packages = entries.filter(([folder, entry]) => folder !== '' && !entry.link);
  const project = { name: lock.name, version: lock.version, ...lock.packages?.[''] };
  await writeXML(process.stdout, (writer) => writeBOM(writer, project, packages), { indent: 2 });
}

const path = process.argv[2] ?? fileURLToPath(new URL('../package-lock.json', import.meta.url));
await main(path).catch((error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code === 'EPIPE') return;
  const problem = error.code === 'ENOENT' ? 'no such file' : error.message.replace(/\s+/g, ' ');
  console.error(`${path}: ${error instanceof SyntaxError ? 'not valid JSON: ' : ''}${problem}`);
  process.exitCode = 1;
});
