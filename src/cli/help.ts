import type { Command } from './command.js';

const WIDTH = 80;
const FLAG_WIDTH = 24;

const ENDING = `Files are read from standard input when none is given, or for "-".

  -h, --help            print the help on a command, or on all
  -v, --version         print the version

Exit status: 0 fine; 1 a fault in a file, a file that would change, no match,
or a difference; 2 wrong usage.`;

/** The text of `--help` for these commands, by name. */
export function helpText(commands: readonly (readonly [string, Command])[]): string {
  const usage = commands.map(([name, { operands }]) => `xmlwright ${name} [options] ${operands}`);
  const sections = commands.map(([name, { summary, flags }]) => {
    const rows = Object.entries(flags).map(([flag, { value = '', repeats, help }]) =>
      wrap(`  --${flag} ${value} `.padEnd(FLAG_WIDTH), repeats ? `${help} (may be repeated)` : help, FLAG_WIDTH),
    );
    return [wrap(`${name}: `, summary, 0), ...rows].join('\n');
  });
  return [`Usage: ${usage.join('\n       ')}`, ...sections, ENDING].join('\n\n');
}

function wrap(start: string, text: string, indent: number): string {
  const lines: string[] = [];
  let line = start;
  for (const word of text.split(' ')) {
    if (line.length + word.length > WIDTH) {
      lines.push(line.trimEnd());
      line = ' '.repeat(indent);
    }
    line += `${word} `;
  }
  return [...lines, line.trimEnd()].join('\n');
}
