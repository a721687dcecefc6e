// Text from a schema as TypeScript source, in which it must stay text.

const LINE_WIDTH = 120;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
/** Those that end a line, cannot be seen, or turn the direction in which source is shown. */
const UNSAFE = /[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu;

/** A string literal. */
export function literal(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&').replace(UNSAFE, escapeCharacter)}'`;
}

/** A template literal without holes, which keeps the lines of `text`. */
export function multilineLiteral(text: string): string {
  const escaped = text.replace(/[`\\]|\$(?=\{)/g, '\\$&');
  return `\`${escaped.replace(UNSAFE, (character) => (character === '\n' ? character : escapeCharacter(character)))}\``;
}

/** The name of a property, in quotes if it needs them. */
export function propertyName(key: string): string {
  return IDENTIFIER.test(key) ? key : literal(key);
}

/** A doc comment and the line break after it, or `''` for a blank text. */
export function docComment(text: string): string {
  const lines = text
    .split(/\r\n?|[\n\u2028\u2029]/)
    .map((line) => line.replace(UNSAFE, ' ').replace(/\s+/g, ' ').trim())
    .filter((line, index, all) => line !== '' || all[index - 1] !== '')
    .join('\n')
    .trim()
    // An `@` would start a tag, such as one that silences the compiler or marks a type as deprecated.
    .replace(/(?<!\w)@/g, '\\@')
    .replaceAll('*/', '*\\/')
    .split('\n')
    .flatMap(wrap);
  if (lines.length === 1) return lines[0] === '' ? '' : `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

/** `members` between braces, each on its own lines. */
export function block(members: readonly string[], open = '{', close = '}'): string {
  return `${open}\n${indent(members.join('\n'))}\n${close}`;
}

/** A union of the different `types`, which goes over several lines if it is long. It then starts with a line break. */
export function union(types: readonly string[]): string {
  const distinct = [...new Set(types)];
  const line = distinct.join(' | ');
  if (distinct.length < 2 || (line.length <= LINE_WIDTH / 2 && !line.includes('\n'))) return line || 'never';
  return `\n${indent(distinct.map((type) => `| ${indent(type).trimStart()}`).join('\n'))}`;
}

/** `type` after `start`, with a space unless it begins on the next line. */
export function followedBy(start: string, type: string): string {
  return type.startsWith('\n') ? start + type : `${start} ${type}`;
}

/** `type` between brackets. */
export function enclosed(open: string, type: string, close: string): string {
  return type.startsWith('\n') ? `${open}${type}\n${close}` : open + type + close;
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

function escapeCharacter(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

function wrap(line: string): string[] {
  const lines = [''];
  for (const word of line.split(' ')) {
    const last = lines[lines.length - 1];
    if (last !== '' && last.length + word.length > LINE_WIDTH - 12) lines.push(word);
    else lines[lines.length - 1] = last === '' ? word : `${last} ${word}`;
  }
  return lines;
}
