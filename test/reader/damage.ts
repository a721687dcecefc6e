import fc from 'fast-check';

/** `input` in chunks that end at `places`, taken modulo its length. */
export function cut<Input extends string | Uint8Array>(input: Input, places: number[]): Input[] {
  const ends = [...places.map((place) => place % (input.length + 1)).sort((a, b) => a - b), input.length];
  return ends.map((end, at) => input.slice(ends[at - 1] ?? 0, end) as Input);
}

/** Where to `cut`. */
export const places = fc.array(fc.nat(), { maxLength: 30, size: 'max' });

/** Well-formed documents that between them use all of the grammar. */
export const SAMPLES = [
  '<?xml version="1.0" standalone="no"?>\r\n<r xmlns="u:" xmlns:p="u:p" p:a=\'1&#10;\'>é&amp;😀<!--c--><?p d?>\n' +
    '<![CDATA[<]]><p:e b="2"/></r>\n',
  '<?xml version="1.1"?><!DOCTYPE r PUBLIC "p" "s" [<!ELEMENT r (a,(b|c)*)?><!ELEMENT a (#PCDATA|b)*><!--c--><?p d?>' +
    '<!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u" NDATA n><!ATTLIST r a (x|y) "x" b NOTATION (n) #IMPLIED>]><r>&x;</r>',
  `<!DOCTYPE r [<!ENTITY % p "<!ENTITY f 'f&#38;#38;#60;'>">%p;<!ENTITY e "t<p:a b='&f;' xmlns:q='u'>&f;<!--c--><q:b/>` +
    `</p:a><![CDATA[c]]><?p?>"><!ATTLIST r xmlns:p CDATA #FIXED "&f;">]><r a="&f;">&e;&e;</r>`,
];
const DAMAGE = [...'<>&;%"\'/=:[]!?-#x \r\n\0\x85é', '\ud83d', '<!--', '-->', ']]>', '<a>', '</r>', '&e;', '%p;', ''];

/** A sample with up to three small changes. */
export const damaged = fc
  .tuple(
    fc.constantFrom(...SAMPLES),
    fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(3), fc.constantFrom(...DAMAGE)), { maxLength: 3 }),
  )
  .map(([sample, edits]) =>
    edits.reduce((result, [place, length, inserted]) => {
      const at = place % result.length;
      return result.slice(0, at) + inserted + result.slice(at + length);
    }, sample),
  );
