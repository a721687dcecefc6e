import { characterEntitiesHtml4 } from 'character-entities-html4';

/** The characters of HTML 4's entities, by name. */
export const HTML_ENTITIES: Readonly<Record<string, string>> = characterEntitiesHtml4;

/** The character of the HTML 4 entity `name`, if there is one. */
export function htmlEntityText(name: string): string | undefined {
  return Object.hasOwn(HTML_ENTITIES, name) ? HTML_ENTITIES[name] : undefined;
}
