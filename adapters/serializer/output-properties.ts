import { type WriterOptions, XMLError } from '../../src/index.js';
import type { OutputFormat } from './output-format.js';

/** Xalan's own properties stand in either of its namespaces. */
const XALAN = /^(?:\{http:\/\/xml\.apache\.org\/(?:xalan|xslt)\}|xalan:)/;

/** Sets `xsl:output` properties on `format`. Returns the options for those that Xerces has no setter for. */
export function applyProperties(
  properties: Readonly<Record<string, string | undefined>>,
  format: OutputFormat,
): WriterOptions {
  const options: WriterOptions = {};
  let indentAmount: number | undefined;
  // Without a method, XSLT chooses one by the root element (XSLT 1.0 §16).
  format.setMethod('auto');
  for (const [key, value] of Object.entries(properties)) {
    if (value === undefined) continue;
    if (typeof value !== 'string') throw wrongValue(key, value, 'a string');
    const name = key.replace(XALAN, '');
    if (name === 'method') format.setMethod(value);
    else if (name === 'version') format.setVersion(value);
    else if (name === 'encoding') format.setEncoding(value);
    else if (name === 'media-type') format.setMediaType(value);
    else if (name === 'omit-xml-declaration') format.setOmitXMLDeclaration(isYes(key, value));
    else if (name === 'doctype-public') format.setDoctype(value, format.getDoctypeSystem());
    else if (name === 'doctype-system') format.setDoctype(format.getDoctypePublic(), value);
    else if (name === 'cdata-section-elements') format.setCDataElements(value.match(/\{[^}]*\}\S*|\S+/g));
    else if (name === 'indent') format.setIndenting(isYes(key, value));
    else if (name === 'indent-amount') indentAmount = amount(key, value);
    else if (name === 'line-separator') format.setLineSeparator(value);
    else if (name === 'standalone') format.setStandalone(value !== 'omit' && isYes(key, value));
    else if (name === 'byte-order-mark') options.byteOrderMark = isYes(key, value);
    else if (name === 'escape-uri-attributes' || name === 'use-url-escaping') options.escapeURLs = isYes(key, value);
    else if (name === 'include-content-type') options.omitMetaTag = !isYes(key, value);
    else if (name === 'omit-meta-tag') options.omitMetaTag = isYes(key, value);
    // As in JAXP, a property in a namespace is for whoever knows it.
    else if (!key.startsWith('{')) {
      throw new XMLError(
        'invalid-option',
        `There is no output property ${JSON.stringify(key)}`,
        'Use the names of xsl:output.',
      );
    }
  }
  // xsl:output has no line width.
  format.setLineWidth(0);
  if (format.getIndenting() && indentAmount !== undefined) format.setIndent(indentAmount);
  if (format.getIndenting() && indentAmount === 0) options.indent = 0;
  if (properties.standalone?.trim() === 'no') options.standalone = false;
  return options;
}

function isYes(key: string, value: string): boolean {
  const word = value.trim();
  if (word !== 'yes' && word !== 'no') throw wrongValue(key, value, '"yes" or "no"');
  return word === 'yes';
}

function amount(key: string, value: string): number {
  if (!/^\s*\d+\s*$/.test(value)) throw wrongValue(key, value, 'a whole number');
  return Number(value);
}

function wrongValue(key: string, value: unknown, wanted: string): XMLError {
  return new XMLError('invalid-option', `The output property ${key} cannot be ${String(value)}`, `Give ${wanted}.`);
}
