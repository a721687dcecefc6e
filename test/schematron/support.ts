import { compileSchematron } from 'xmlwright/schematron';

export const SCH = 'http://purl.oclc.org/dsdl/schematron';

/** A rule set with this content, in which `xsl` and `u` are bound. */
export const sch = (content, attributes = 'queryBinding="xslt2"') =>
  `<schema xmlns="${SCH}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:u="urn:u" ${attributes}>${content}</schema>`;

/** A pattern that reports `message` at each node that `context` matches. */
export const reporting = (context, message = '') =>
  `<pattern><rule context="${context}"><report test="true()">${message}</report></rule></pattern>`;

export const findings = (content, document, attributes = undefined) =>
  compileSchematron(sch(content, attributes)).validate(document, { warnings: true, allowNoMatch: true });

export const problems = (...given) => findings(...given).map(({ problem }) => problem);

/** The text of an expression on the root of `document`, or the code of its failure. */
export function resultOf(select, declarations = '', document = '<r/>', attributes = undefined) {
  const [finding] = findings(declarations + reporting('/*', `<value-of select="${select}"/>`), document, attributes);
  return finding.xpathCode ?? finding.problem;
}
