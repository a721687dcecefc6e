import type { StartTag, TagAttribute } from '../../contracts/emitter.js';
import type { MethodChanges, TagPlace } from '../method.js';
import { isOrdinaryAttribute, serializedValue } from './attributes.js';
import { foldCase, parsedName } from './elements.js';
import { isPageHead, metaTag, statesCharset } from './meta.js';
import type { Page } from './page.js';
import type { ParserState } from './parser-state.js';

/** What the xhtml method writes in place of what it is given, by the rules that its emitter follows. */
export function changesOf({ settings, markup }: Page): MethodChanges {
  const { escapeURLs, omitMetaTag } = settings;
  const nameOf = ({ tag }: TagPlace): string => (tag ? parsedName(tag, 'xhtml') : '');
  const getsMeta = (place: TagPlace): boolean =>
    !omitMetaTag && place.depth > 0 && isPageHead(nameOf(place), place.depth - 1, nameOf(place.parent));
  return {
    mayChange: (_context, name, isAttribute) =>
      isAttribute ? !isOrdinaryAttribute(name, escapeURLs) : !omitMetaTag && foldCase(name) === 'meta',
    asWritten(context, place) {
      const given = place.tag as StartTag;
      if (statesCharset(given, 'xhtml') && getsMeta(place.parent)) return [];
      const isHTML = (context as ParserState).language === 'html';
      const attributes = given.attributes.flatMap((attribute): TagAttribute | [] => {
        const value = serializedValue(attribute, attribute.name, 'xhtml', isHTML, escapeURLs);
        return typeof value === 'string' ? { ...attribute, value } : [];
      });
      const tag = { ...given, attributes };
      if (!getsMeta(place)) return [tag];
      return [tag, { ...metaTag(markup.output.encoding, settings), namespaceURI: tag.namespaceURI }];
    },
  };
}
