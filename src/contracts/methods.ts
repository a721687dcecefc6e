// The one table of what each output method does. Other code asks it, and knows no method by name.

/** How a canonical form differs from the others. */
export interface CanonicalForm {
  /** The URI by which a signature names it. */
  readonly algorithm: string;
  /** Canonical XML 1.0 or 1.1, or the exclusive form, which declares only the prefixes that names use. */
  readonly standard: '1.0' | '1.1' | 'exclusive';
  readonly keepsComments: boolean;
}

/** What the other parts need to know of an output method. */
export interface MethodTraits {
  /** What serializes its events. `auto` leaves that to the root, and `own` is a user's emitter. */
  readonly serializer: 'xml' | 'html' | 'xhtml' | 'text' | 'canonical' | 'auto' | 'own';
  readonly mediaType: string;
  /** Whether it is sure to write XML with a prolog: a declaration, and a DOCTYPE that needs a system identifier. */
  readonly hasXMLProlog: boolean;
  /** Whether the output is read by the rules of an HTML parser. */
  readonly isHTML: boolean;
  /** What becomes of a DOCTYPE's internal subset, with its entities and defaults. */
  readonly subset: 'kept' | 'dropped' | 'unknown';
  /** Whether the output can hold the characters that only XML 1.1 allows. */
  readonly allowsVersion11: boolean;
  /** Whether it can be indented. */
  readonly takesLayout: boolean;
  readonly canonical?: CanonicalForm;
}

const XML: MethodTraits = {
  serializer: 'xml',
  mediaType: 'application/xml',
  hasXMLProlog: true,
  isHTML: false,
  subset: 'kept',
  allowsVersion11: true,
  takesLayout: true,
};

function unlikeXML(serializer: MethodTraits['serializer'], differences: Partial<MethodTraits>): MethodTraits {
  return { ...XML, serializer, hasXMLProlog: false, subset: 'dropped', ...differences };
}

/** The canonical forms, each with its standard and the path of its URI at the W3C. */
const CANONICAL_FORMS = {
  c14n: ['1.0', 'TR/2001/REC-xml-c14n-20010315'],
  'c14n-with-comments': ['1.0', 'TR/2001/REC-xml-c14n-20010315#WithComments'],
  c14n11: ['1.1', '2006/12/xml-c14n11'],
  'c14n11-with-comments': ['1.1', '2006/12/xml-c14n11#WithComments'],
  'exc-c14n': ['exclusive', '2001/10/xml-exc-c14n#'],
  'exc-c14n-with-comments': ['exclusive', '2001/10/xml-exc-c14n#WithComments'],
} as const;

/** The name of an output method that gives a canonical form. */
export type CanonicalMethodName = keyof typeof CANONICAL_FORMS;
/** The name of a built-in output method. */
export type MethodName = 'xml' | 'html' | 'xhtml' | 'text' | 'auto' | CanonicalMethodName;

/** The names of the methods that give a canonical form. */
export const CANONICAL_METHOD_NAMES = Object.keys(CANONICAL_FORMS) as readonly CanonicalMethodName[];

function canonicalMethods(): Record<CanonicalMethodName, MethodTraits> {
  const entries = Object.entries(CANONICAL_FORMS).map(([name, [standard, path]]) => {
    const canonical = {
      algorithm: `http://www.w3.org/${path}`,
      standard,
      keepsComments: path.endsWith('#WithComments'),
    };
    return [name, unlikeXML('canonical', { allowsVersion11: false, takesLayout: false, canonical })];
  });
  return Object.fromEntries(entries);
}

/** The built-in output methods. */
export const METHODS: Readonly<Record<MethodName, MethodTraits>> = {
  xml: XML,
  html: unlikeXML('html', { mediaType: 'text/html', isHTML: true, allowsVersion11: false }),
  xhtml: unlikeXML('xhtml', { mediaType: 'application/xhtml+xml', hasXMLProlog: true }),
  text: unlikeXML('text', { mediaType: 'text/plain', takesLayout: false }),
  auto: unlikeXML('auto', { subset: 'unknown' }),
  ...canonicalMethods(),
};
/** Their names. */
export const METHOD_NAMES = Object.keys(METHODS) as readonly MethodName[];
/** What holds for a user's own method or emitter. */
export const OWN_METHOD: MethodTraits = unlikeXML('own', { subset: 'unknown' });

const TRAITS = new Map<unknown, MethodTraits>(Object.entries(METHODS));

/** The traits of a value of the option `method`. */
export function traitsOf(method: unknown): MethodTraits {
  return TRAITS.get(method) ?? OWN_METHOD;
}
