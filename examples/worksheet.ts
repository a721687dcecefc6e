// The worksheet part of an .xlsx file. SpreadsheetML spells a character that XML cannot hold as _xHHHH_.
//
//   npx tsx examples/worksheet.ts [rows.json] > sheet1.xml
import { readFile } from 'node:fs/promises';
import { type StreamWriter, writeXML, type XMLTemplate, xml } from 'xmlwright';

type Cell = string | number | boolean | null;

const SAMPLE: Cell[][] = [
  ['Scanned code', 'Count', 'Checked'],
  ['0104012345\x1d10AB', 12, true],
  ['  part_x0041_ & more\r\n', null, false],
];

const escapeCode = (code: number): string => `_x${code.toString(16).toUpperCase().padStart(4, '0')}_`;

// Text that looks like an escape is legal XML, so `invalidCharacters` never sees it. The pattern asks for no closing
// "_", since the escape of a control character that follows would supply one.
const escapeLookalikes = (text: string): string => text.replace(/_(?=x[0-9A-Fa-f]{4})/g, escapeCode(0x5f));

function columnName(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnName(Math.floor(index / 26) - 1) + letter;
}

function cell(place: string, value: Cell): XMLTemplate | null {
  if (value === null) return null;
  if (typeof value === 'number') return xml`<c r="${place}"><v>${value}</v></c>`;
  if (typeof value === 'boolean') return xml`<c r="${place}" t="b"><v>${Number(value)}</v></c>`;
  // Without xml:space, a spreadsheet program may trim the text.
  return xml`<c r="${place}" t="inlineStr"><is><t xml:space="preserve">${escapeLookalikes(value)}</t></is></c>`;
}

async function writeSheet(writer: StreamWriter, rows: Cell[][]): Promise<void> {
  writer.writeStartElement('http://schemas.openxmlformats.org/spreadsheetml/2006/main', 'worksheet');
  writer.writeStartElement('sheetData');
  for (const [index, values] of rows.entries()) {
    const cells = values.map((value, column) => cell(`${columnName(column)}${index + 1}`, value));
    xml`<row r="${index + 1}">${cells}</row>`.writeTo(writer);
    if (writer.needsDrain) await writer.drain();
  }
  writer.writeEndDocument();
}

const [path] = process.argv.slice(2);
const rows: Cell[][] = path ? JSON.parse(await readFile(path, 'utf8')) : SAMPLE;
await writeXML(process.stdout, (writer) => writeSheet(writer, rows), {
  standalone: true,
  invalidCharacters: escapeCode,
});
