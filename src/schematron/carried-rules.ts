// The part of a module of `xmlwright types` that carries rules: their texts, and one call of `compileSchematron`.
import { copyAll } from '../copy/copy.js';
import { readerSettings } from '../options/reader-options.js';
import { openInput } from '../reader/cursors/open-input.js';
import { block, docComment, literal, multilineLiteral } from '../schema/generate/source-text.js';
import { joinLocation } from '../sources/locations.js';
import type { LocatedContent } from '../sources/sources.js';
import { createStringWriter } from '../writer/string-writer.js';
import type { RulesWithFiles } from './compile-schematron.js';

/** The source that exports `rules`. Its locations are relative, so that it is the same on every machine. */
export function carriedRules({ given, references }: RulesWithFiles): string {
  const files = [...new Set([...given, ...references.map(({ to }) => to)])];
  const folder = commonFolder(files);
  const nameOf = ({ location = '' }: LocatedContent): string => location.slice(folder.length);
  // What a reference comes to where that is not the file's own location: a URL, or a name with escapes.
  const aliases = new Map(
    references
      .map(({ from, reference, to }) => [joinLocation(nameOf(from), reference), nameOf(to)] as const)
      .filter(([joined, name]) => joined !== name),
  );
  const texts = files.map(
    (file) => `  {\n    location: ${literal(nameOf(file))},\n    content: ${multilineLiteral(textOf(file))},\n  },`,
  );
  const pairs = [...aliases].map(([joined, name]) => `[${literal(joined)}, ${literal(name)}],`);
  const wanted = pairs.length > 0 ? '(ruleAliases.get(location) ?? location)' : 'location';
  const options = block([`resolve: (location) => ruleFiles.find((each) => each.location === ${wanted}),`]);
  const call = `compileSchematron(ruleFiles.slice(0, ${given.length}), ${options})`;
  return [
    "import { compileSchematron } from 'xmlwright/schematron';",
    `const ruleFiles = [\n${texts.join('\n')}\n];`,
    ...(pairs.length > 0 ? [`const ruleAliases = new Map(${block(pairs, '[', ']')});`] : []),
    `${docComment('The business rules, for the option `rules` of `schema`.')}export const rules = /* @__PURE__ */ ${call};\n`,
  ].join('\n\n');
}

/** The innermost folder that holds all of `files`, with its last slash. */
function commonFolder(files: readonly LocatedContent[]): string {
  let folder = `${files[0].location}`;
  do folder = folder.replace(/[^/]*\/?$/, '');
  while (!files.every(({ location }) => location?.startsWith(folder)));
  return folder;
}

/** A copy, since the file may be in any encoding. It keeps the comments, where the rules' licence is. */
function textOf({ content }: LocatedContent): string {
  const writer = createStringWriter({ omitXMLDeclaration: true });
  copyAll(openInput(content, readerSettings(), 'types'), writer);
  return writer.toString();
}
