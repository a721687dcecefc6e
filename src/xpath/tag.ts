// The tag `xpath`. Each value becomes a variable, so none can be syntax.
import { XMLError } from '../errors/errors.js';
import { staticError } from './errors.js';
import { DEFAULT_SETTINGS, Program, type Settings, toSettings } from './program.js';
import type { XPath, XPathOptions, XPathTag, XPathValue } from './types.js';
import { BoundXPath } from './xpath.js';

/** A compiled template, with the name of the variable for each of its values. */
interface Template {
  readonly program: Program;
  readonly names: readonly string[];
}

const ESCAPE = /\\(?:u\{(10[\dA-Fa-f]{4}|[\dA-Fa-f]{1,5})\}|u([\dA-Fa-f]{4})|x([\dA-Fa-f]{2})|([nrt\\`'"]|\$(?=\{)))/g;
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

/** JavaScript would make `d` of `\d`, and so change a pattern in silence. Here an escape that it lacks stays as it is. */
function unescapeText(raw: string): string {
  return raw.replace(ESCAPE, (_, long?: string, unit?: string, byte?: string, character?: string) =>
    character
      ? (CONTROLS[character] ?? character)
      : String.fromCodePoint(Number.parseInt(`${long ?? unit ?? byte}`, 16)),
  );
}

function compileTemplate(strings: TemplateStringsArray, settings: Settings): Template {
  const pieces = strings.raw.map(unescapeText);
  let stem = '_';
  while (pieces.some((piece) => piece.includes(`$${stem}`))) stem += '_';
  const names = pieces.slice(1).map((_, index) => `${stem}${index + 1}`);
  const text = pieces.reduce((before, piece, index) => `${before}($${names[index - 1]})${piece}`);
  const program = new Program(text, settings);
  const used = new Set(program.variables.map(({ name }) => name));
  const unused = names.find((name) => !used.has(name));
  if (unused === undefined) return { program, names };
  const advice = 'Leave out the quotes. To join it with text, use concat().';
  throw staticError('XPST0003', text, text.indexOf(`($${unused})`), 'has a value inside quotes or a comment', advice);
}

function createTag(settings: Settings): XPathTag {
  const templates = new WeakMap<TemplateStringsArray, Template>();
  const tag = (strings: TemplateStringsArray, ...values: XPathValue[]): XPath => {
    let template = templates.get(strings);
    if (template === undefined) {
      if (!Array.isArray(strings?.raw)) {
        throw new XMLError(
          'invalid-path',
          'xpath is a tag, and was called as a function',
          'For a string, use compileXPath.',
        );
      }
      template = compileTemplate(strings, settings);
      templates.set(strings, template);
    }
    const { program, names } = template;
    return new BoundXPath(
      program,
      names.length === 0 ? undefined : new Map(names.map((name, index) => [name, values[index]])),
    );
  };
  return Object.assign(tag, { with: (options: XPathOptions) => createTag(toSettings(options, settings)) });
}

/** Makes an `XPath` of a template, which is compiled once. A value in it is data, and never syntax. */
export const xpath: XPathTag = createTag(DEFAULT_SETTINGS);
