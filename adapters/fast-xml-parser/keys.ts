import type { X2jOptions } from 'fast-xml-parser';
import { XMLError } from '../../src/index.js';

/** What a property stands for, and the XML name in it. */
export interface Key {
  readonly kind: 'element' | 'attribute' | 'attributes' | 'text' | 'cdata' | 'comment' | 'instruction';
  readonly name: string;
}

/** The names to which the parser applies `onDangerousProperty`, by default a `__` in front. */
const RENAMED = [
  'hasOwnProperty',
  'toString',
  'valueOf',
  '__defineGetter__',
  '__defineSetter__',
  '__lookupGetter__',
  '__lookupSetter__',
];

/** Tells the properties of a parser's result apart, by the options that it was parsed with. */
export class Keys {
  private readonly options: Readonly<X2jOptions>;
  private readonly prefix: string;
  private readonly elementName: (name: string) => string;
  /** Each key is looked at once, and the writer gets the same string for it. The row `writeFastXML` takes 70% longer without. */
  private readonly known = new Map<string, Key>();

  constructor(options: Readonly<X2jOptions>, elementName = (name: string): string => name) {
    this.elementName = elementName;
    this.options = options;
    this.prefix = options.attributeNamePrefix ?? '@_';
    const { ignoreAttributes = true, attributesGroupName, preserveOrder } = options;
    if (this.prefix === '' && ignoreAttributes !== true && !attributesGroupName && !preserveOrder) {
      const problem = 'With an empty attributeNamePrefix, attributes cannot be told from elements';
      throw new XMLError('invalid-option', problem, 'Parse with a prefix, an attributesGroupName or preserveOrder.');
    }
  }

  get(key: string): Key {
    let found = this.known.get(key);
    if (!found) {
      found = this.classify(key);
      this.known.set(key, found);
    }
    return found;
  }

  /** The name of a key that is known to be an attribute, since it stands in a group of them. */
  attributeName(key: string): string {
    const { kind, name } = this.get(key);
    return kind === 'attribute' || kind === 'element' ? name : key;
  }

  private classify(key: string): Key {
    const { prefix, options } = this;
    if (key === (options.textNodeName ?? '#text')) return { kind: 'text', name: key };
    if (key === (options.cdataPropName || '#cdata')) return { kind: 'cdata', name: key };
    if (key === (options.commentPropName || '#comment')) return { kind: 'comment', name: key };
    if (key === ':@' || (options.attributesGroupName && key === options.attributesGroupName))
      return { kind: 'attributes', name: key };
    if (key.startsWith('?')) return { kind: 'instruction', name: key.slice(1) };
    const rename = options.onDangerousProperty ?? ((name: string): string => `__${name}`);
    const original = RENAMED.find((name) => rename(name) === key);
    if (original) return { kind: 'element', name: original };
    if (prefix !== '' && key.startsWith(prefix)) return { kind: 'attribute', name: key.slice(prefix.length) };
    return { kind: 'element', name: this.elementName(key) };
  }
}
