// What the hot paths do about the way in which V8 stores strings.
//
// A string is flat, a slice, a concatenation or interned, each in one or two bytes. Once a place in the code has seen
// five of these forms, it looks up every property the slow way, `length` too. `codeAt` and `lengthOf` avoid that, which
// gains 9% for `formatXML` on the benchmark's `copy`, `real`.

/** `text.charCodeAt(index)`. The method is named in full, since the compiler does not inline one that is imported. */
export function codeAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

/** `text.length`. The template tells the compiler that it has a string. */
export function lengthOf(text: string): number {
  return `${text}`.length;
}

/** A copy of `text` that does not keep alive the string that it was sliced from. */
export function detach(text: string): string {
  // Engines copy a substring of fewer than 13 characters. Slicing a concatenation flattens it into new memory.
  return lengthOf(text) < 13 ? text : ` ${text}`.slice(1);
}

/**
 * A copy of `text` that keeps no input alive. As a property key, it compares with a literal or another such copy by
 * address alone, however short or long it is.
 */
export function intern(text: string): string {
  const holder: Record<string, 0> = Object.create(null);
  holder[text] = 0;
  return Object.keys(holder)[0];
}

/** Up to this length, the pieces of a text take no memory to speak of. */
const SHORT_TEXT = 256;

/**
 * `text + piece`, for text that grows by any number of small pieces. V8 keeps some 32 bytes for each piece until the
 * string is read, so this copies it each time that it has grown by about an eighth.
 */
export function extend(text: string, piece: string): string {
  const longer = text + piece;
  if (text.length <= SHORT_TEXT) return longer;
  const eighth = 2 ** Math.floor(Math.log2(text.length)) / 8;
  return (text.length % eighth) + piece.length >= eighth ? detach(longer) : longer;
}
