/** How a file was saved, which a reader's events do not tell. */
export interface Conventions {
  readonly hasMark: boolean;
  /** For UTF-16, its name with the byte order. */
  readonly utf16: 'UTF-16LE' | 'UTF-16BE' | undefined;
  /** The first line end. */
  readonly lineSeparator: '\n' | '\r\n' | '\r';
}

/** The bytes to hold while looking for a line end. A file with a longer first line gets line feeds. */
const LONGEST_FIRST_LINE = 1 << 23;
const LONGEST_MARK = 3;

/** Looks at the start of `input`. Returns what it found, and the whole input again. */
export async function findConventions(input: AsyncGenerator<Buffer>): Promise<[Conventions, AsyncGenerator<Buffer>]> {
  const head: Buffer[] = [];
  const readMore = async (): Promise<boolean> => {
    const { done, value } = await input.next();
    if (!done) head.push(value);
    return !done;
  };
  while (Buffer.concat(head).length < LONGEST_MARK && (await readMore()));
  const start = Buffer.concat(head).toString('hex', 0, LONGEST_MARK);
  const utf16 = /^(fffe|3c00)/.test(start) ? 'UTF-16LE' : /^(feff|003c)/.test(start) ? 'UTF-16BE' : undefined;

  // In every other encoding that can be read, the bytes of CR and LF mean nothing else.
  const decoder = new TextDecoder(utf16);
  let lineEnd: string | undefined;
  let last = '';
  for (let index = 0, length = 0; !lineEnd && length < LONGEST_FIRST_LINE; index++) {
    if (index === head.length && !(await readMore())) break;
    length += head[index].length;
    const text = last + decoder.decode(head[index], { stream: true });
    lineEnd = /\r\n|\n|\r(?!$)/.exec(text)?.[0];
    last = text.slice(-1);
  }
  const lineSeparator = (lineEnd ?? (last === '\r' ? last : '\n')) as Conventions['lineSeparator'];
  return [{ hasMark: /^(fffe|feff|efbbbf)/.test(start), utf16, lineSeparator }, replay(head, input)];
}

async function* replay(head: Buffer[], rest: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  yield* head.splice(0);
  yield* rest;
}
