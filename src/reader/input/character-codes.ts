// The code units of XML's punctuation, for the loops that compare numbers and not strings.

/** A tab. */
export const TAB = 0x09;
/** A line feed. */
export const LINE_FEED = 0x0a;
/** A space. */
export const SPACE = 0x20;
/** `!` */
export const EXCLAMATION = 0x21;
/** `"` */
export const QUOTE = 0x22;
/** `&` */
export const AMPERSAND = 0x26;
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
