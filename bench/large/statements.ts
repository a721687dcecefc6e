// Bank statements under their schema, with one entry over and over.
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { parseXML, type StreamWriter } from 'xmlwright';
import { loadSchema, writeXMLFile } from 'xmlwright/node';
import { STATEMENT_SCHEMA, statementParts } from '../inputs.js';
import type { Job } from './main.js';

const schema = await loadSchema(STATEMENT_SCHEMA);
const { head, entry, tail } = statementParts();
const sample = parseXML(head + entry + tail);

/** Writes the sample's statement up to its entries, and then entries for as long as `writeEntry` says so. */
function writeStatement(path: string, writeEntry: (writer: StreamWriter, index: number) => boolean): Promise<void> {
  return writeXMLFile(
    path,
    async (writer) => {
      const statement = sample.get('//Stmt');
      writer.writeStartElement(sample.namespaceURI, 'Document').writeStartElement('BkToCstmrStmt');
      sample.get('//GrpHdr').writeTo(writer);
      writer.writeStartElement('Stmt');
      for (const element of statement.elements) {
        if (element.localName === 'Ntry') break;
        element.writeTo(writer);
      }
      for (let index = 0; writeEntry(writer, index); index++) if (writer.needsDrain) await writer.drain();
      writer.writeEndDocument();
    },
    { schema },
  );
}

/** The sample's entry, up to a size in bytes. */
export const write: Job = ({ size, output }) => {
  const element = sample.get('//Ntry');
  return writeStatement(output, (writer) => {
    element.writeTo(writer);
    return writer.bytesWritten < size;
  });
};

/** Throws at the first fault. */
export const validate: Job = async ({ input }) => {
  const [fault] = await schema.validateStream(createReadStream(input));
  if (fault) throw fault;
};

/** A number of entries, from typed objects. */
export const writeRecords: Job = ({ size, output }) =>
  writeStatement(output, (writer, index) => {
    const Ntry = {
      NtryRef: `R${index}`,
      Amt: { '@Ccy': 'EUR', '#text': (index / 7).toFixed(2) },
      CdtDbtInd: 'CRDT',
      Sts: { Cd: 'BOOK' },
      BookgDt: { Dt: '2026-01-31' },
      BkTxCd: { Prtry: { Cd: 'NTRF' } },
    };
    schema.write({ Ntry }, writer);
    return index + 1 < size;
  });

/** Those entries, as typed objects. */
export const readRecords: Job = async ({ size, input }) => {
  let count = 0;
  for await (const _ of schema.readObjects(createReadStream(input), 'Ntry')) count++;
  if (count !== size) throw new Error(`${count} records were read, not ${size}`);
};

/** The sample's entry up to a size in bytes, with an amount that is no number in every hundredth. */
export const writeFlawed: Job = ({ size, output }) => {
  const hundred = entry.repeat(99) + entry.replace(/(<Amt [^>]*>)[^<]*/, '$1free');
  return writeFile(output, [head, ...Array(Math.ceil(size / hundred.length)).fill(hundred), tail]);
};

/** Those entries as typed objects, and their faults. */
export const readFlawed: Job = async ({ input }) => {
  let [records, faults] = [0, 0];
  for await (const _ of schema.readObjects(createReadStream(input), 'Ntry', { onFault: () => faults++ })) records++;
  if (records !== 100 * faults) throw new Error(`${records} records were read, with ${faults} faults`);
};
