// XML's punctuation. Single characters are code units, for the loops that compare numbers and not strings.

/** A tab. */
export const TAB = 0x09;
/** A line feed. */
export const LINE_FEED = 0x0a;
/** A carriage return. */
export const CARRIAGE_RETURN = 0x0d;
/** A space. */
export const SPACE = 0x20;
/** `!` */
export const EXCLAMATION = 0x21;
/** `"` */
export const QUOTE = 0x22;
/** `'` */
export const APOSTROPHE = 0x27;
/** `/` */
export const SLASH = 0x2f;
/** `<` */
export const LESS_THAN = 0x3c;
/** `=` */
export const EQUALS = 0x3d;
/** `>` */
export const GREATER_THAN = 0x3e;
/** `?` */
export const QUESTION = 0x3f;
/** U+FEFF. */
export const BYTE_ORDER_MARK = 0xfeff;

/** What opens a comment. */
export const COMMENT = '<!--';
/** What opens a CDATA section. */
export const CDATA = '<![CDATA[';
/** What closes a CDATA section. */
export const CDATA_END = ']]>';
/** What opens a DOCTYPE. */
export const DOCTYPE = '<!DOCTYPE';
/** The advice for a `<` that starts no markup. */
export const LITERAL_LESS_THAN = 'Write a literal "<" as &lt;.';
