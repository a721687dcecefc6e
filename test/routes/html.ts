import { Tokenizer } from 'parse5';

const escaped = (text) => text.replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * HTML as XML, by the tokens that parse5 reads. Its tree would not do: that ends a `p` at the next one, and the html
 * method does not check which element may hold which. No element of the random documents is void or has raw text.
 */
export function htmlAsXML(html) {
  let xml = '';
  let depth = 0;
  const onCharacter = ({ chars }) => {
    xml += depth === 0 ? chars : escaped(chars);
  };
  const handler = {
    onStartTag({ tagName, attrs }) {
      xml += `<${tagName}${attrs.map(({ name, value }) => ` ${name}="${escaped(value)}"`).join('')}>`;
      depth++;
    },
    onEndTag({ tagName }) {
      xml += `</${tagName}>`;
      depth--;
    },
    // parse5 reads an instruction as a comment.
    onComment({ data }) {
      xml += data.startsWith('?') ? `<${data}?>` : `<!--${data}-->`;
    },
    onCharacter,
    onWhitespaceCharacter: onCharacter,
    onNullCharacter: onCharacter,
    onDoctype() {},
    onEof() {},
  };
  new Tokenizer({}, handler).write(html, true);
  return xml;
}
