import { copyAll, createReader, createStringWriter } from 'xmlwright';
import { compileSchema } from 'xmlwright/schema';

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
export const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';

/** A schema of one document with these definitions. */
export const schemaOf = (body: string, attributes = '', options = {}) =>
  compileSchema(`<xs:schema ${XS} ${attributes}>${body}</xs:schema>`, options);

/** The element `name`, with these particles in a sequence, then these attributes, then these constraints. */
export const element = (name: string, particles: string, attributes = '', constraints = '') =>
  `<xs:element name="${name}"><xs:complexType><xs:sequence>${particles}</xs:sequence>${attributes}</xs:complexType>${constraints}</xs:element>`;

/** A simple type that restricts a built-in one, with facets such as `{ enumeration: ['a', 'b'] }`. */
export function restriction(base: string, facets: Record<string, unknown> = {}, name?: string) {
  const elements = Object.entries(facets).flatMap(([facet, values]) =>
    [values].flat().map((value) => `<xs:${facet} value="${value}"/>`),
  );
  const type = /^[A-Z]$/.test(base) ? base : `xs:${base}`;
  return `<xs:simpleType${name ? ` name="${name}"` : ''}><xs:restriction base="${type}">${elements.join('')}</xs:restriction></xs:simpleType>`;
}

/** The messages of a document's faults, without their lines and columns. */
export const messages = (schema, text: string): string[] =>
  schema.validate(text).map(({ problem, path, advice }) => `${path}: ${problem}. ${advice}`);

/** What is wrong with a document: the same in short. */
export const problems = (schema, text: string): string[] => schema.validate(text).map(({ problem }) => problem);

/** Whether a document is valid, on which `validate` and a writer must agree. */
export function isValid(schema, text: string): boolean {
  const [fault] = schema.validate(text);
  if (fault && fault.code !== 'not-valid') throw fault;
  let refusal;
  try {
    const writer = createStringWriter({ schema });
    copyAll(createReader(text), writer);
    writer.toString();
  } catch (error) {
    if (error.code !== 'not-valid') throw error;
    refusal = error;
  }
  if (Boolean(fault) !== Boolean(refusal)) throw new Error(`Reader and writer differ: ${(fault ?? refusal).message}`);
  return !fault;
}
