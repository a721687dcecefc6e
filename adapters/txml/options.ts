import type { ParseOptions } from 'txml/txml';

/** The options with which txml loses least. Give them both to its `parse` and to `writeTxml`. */
export const txmlOptions: Readonly<ParseOptions> = Object.freeze({
  keepComments: true,
  keepWhitespace: true,
  decodeEntities: true,
  // By default txml takes link, meta, br, img, input and hr for empty, as in HTML.
  selfClosingTags: [],
});
