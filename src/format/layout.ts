import { traitsOf } from '../contracts/methods.js';
import { INTERNAL_OPTIONS, invalidOption } from '../options/option-set.js';
import type { MethodName, WriterOptions } from '../options/writer-options.js';

/** How a document is to be laid out. */
export interface LayoutOptions extends Pick<WriterOptions, 'lineWidth' | 'omitComments'> {
  /** One level of indentation: this many spaces, or this string of blanks. Default 2. */
  indent?: number | string | undefined;
  /** Changes only indentation, and keeps blank lines, trailing comments and the spelling of tags and text. */
  keepStyle?: boolean | undefined;
  /** Takes the layout out, and puts none in. */
  minify?: boolean | undefined;
  /**
   * What blank text without a line break is, between elements. By default it is `'text'`, as in `<b>a</b> <i>b</i>`,
   * and its element is left as it is. As `'layout'` it is replaced.
   */
  blankText?: 'text' | 'layout' | undefined;
}

/** What the formatter is asked for. Without `indent` and `minify`, whitespace stays as it is. */
export interface FormatSettings extends LayoutOptions {
  readonly method: MethodName;
  /** The encoding to convert to. */
  readonly encoding?: string | undefined;
}

/**
 * Checks what a caller gave, and fills in the default of `indent` unless `keepsWhitespace`. `spell` gives the name
 * that the caller has for an option.
 */
export function resolveLayout(
  given: FormatSettings,
  keepsWhitespace: boolean,
  spell: (option: string) => string,
): FormatSettings {
  const { method, keepStyle, minify, indent, lineWidth } = given;
  const refuse = (first: string, second: string): never => {
    throw invalidOption(`${spell(first)} and ${second} exclude each other`, 'Leave one out.');
  };
  const { takesLayout } = traitsOf(method);
  if (minify && keepStyle) refuse('minify', spell('keepStyle'));
  if (minify && (indent !== undefined || keepsWhitespace)) refuse('minify', spell('indent'));
  if (lineWidth !== undefined && (minify || keepStyle)) refuse(minify ? 'minify' : 'keepStyle', spell('lineWidth'));
  if (keepStyle && method !== 'xml') refuse('keepStyle', `the method ${method}`);
  if (minify && !takesLayout) refuse('minify', `the method ${method}`);

  if (!takesLayout || keepsWhitespace || minify) return { ...given, indent: undefined, lineWidth: undefined };
  return indent === undefined ? { ...given, indent: 2 } : given;
}

/** The options of a writer that lays out as asked. */
export function writerOptionsOf(layout: FormatSettings): WriterOptions {
  const { method, encoding, indent, lineWidth, omitComments, minify } = layout;
  const options = { method, encoding, indent: minify ? 0 : indent, lineWidth, omitComments };
  const blankIsLayout = layout.blankText === 'layout';
  return Object.assign(options, { [INTERNAL_OPTIONS]: { minify, blankIsLayout, keepsBareComments: true } });
}
