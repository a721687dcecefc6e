import {
  copyEvent,
  createStreamReader,
  createStringWriter,
  type MethodName,
  type Producer,
  type ReaderOptions,
  type StreamWriter,
  type WriterOptions,
  XMLError,
  type XMLStreamReader,
} from '../index.js';
import { type Conventions, findConventions } from './conventions.js';

/** Runs `produce` on a writer with these options, as `writeXML` and `writeXMLFile` do. */
export type Output = (produce: Producer, options: WriterOptions) => Promise<void>;

/** What the options of `format` ask of the output. */
export interface Layout extends Pick<WriterOptions, 'indent' | 'lineWidth' | 'encoding' | 'omitComments'> {
  readonly method: MethodName;
}

/** Whether `method` is one of the four canonical ones. */
export function isCanonical(method: string): boolean {
  return method.includes('c14n');
}

const CONVERT = 'Add --encoding UTF-8 to convert the file.';

/** Streams one document from `input` to `output`. Every `XMLError` that it throws has a line and column. */
export async function formatStream(
  input: AsyncGenerator<Buffer>,
  options: ReaderOptions,
  layout: Layout,
  output: Output,
): Promise<void> {
  const { method } = layout;
  const [conventions, bytes] = await findConventions(input);
  const reader = createStreamReader(bytes, { ...options, expandEntities: !['xml', 'xhtml', 'auto'].includes(method) });
  await reader.fill();
  reader.next();

  try {
    const { options, declaration } = isCanonical(method)
      ? { options: layout }
      : planOutput(reader, conventions, layout);
    await output(async (writer) => {
      if (declaration === undefined) copyEvent(reader, writer);
      else writeDeclaration(declaration, reader, writer);
      while (await reader.fill()) {
        while (reader.hasBuffered()) {
          reader.next();
          copyEvent(reader, writer);
          if (writer.needsDrain) await writer.drain();
        }
      }
    }, options);
  } catch (error) {
    if (!(error instanceof XMLError) || error.line !== undefined) throw error;
    const isEncoding = error.code === 'unencodable' || error.code === 'unsupported-encoding';
    const { line, column } = reader.location;
    throw new XMLError(error.code, error.problem, isEncoding ? CONVERT : error.advice, { line, column });
  }
}

interface Plan {
  readonly options: WriterOptions;
  /** The text to write in place of the writer's own declaration, `''` for none. */
  readonly declaration?: string;
}

/** Keeps the file's encoding, mark, line ends and declaration, but for what a change of encoding must change. */
function planOutput(reader: XMLStreamReader, { hasMark, utf16, lineSeparator }: Conventions, layout: Layout): Plan {
  const own = utf16 ?? reader.encoding;
  const encoding = nameOf(layout.encoding ?? own);
  const isKept = layout.encoding === undefined || encoding.toUpperCase() === own.toUpperCase();
  const options: WriterOptions = { ...layout, encoding, lineSeparator, byteOrderMark: isKept ? hasMark : undefined };
  if (layout.method !== 'xml' && layout.method !== 'xhtml') return { options };
  if (!isKept && reader.text === '') return { options };
  const declaration = isKept ? reader.text : withEncoding(reader.text, encoding);
  return { options: { ...options, omitXMLDeclaration: true }, declaration };
}

/** The IANA name of an encoding that can be written. */
function nameOf(encoding: string): string {
  return createStringWriter({ encoding }).getProperty('encoding');
}

function withEncoding(declaration: string, encoding: string): string {
  if (declaration.includes('encoding')) return declaration.replace(/(encoding\s*=\s*["'])[^"']*/, `$1${encoding}`);
  return encoding === 'UTF-8' ? declaration : declaration.replace(/(["']).*?\1/, `$& encoding=$1${encoding}$1`);
}

function writeDeclaration(declaration: string, { version, standalone }: XMLStreamReader, writer: StreamWriter): void {
  // This writes nothing, but gives the writer the rules that the declaration sets.
  writer.writeStartDocument({ version, standalone });
  if (declaration !== '') writer.writeRaw(declaration);
}
