import type { RuleFault } from '../../contracts/rules.js';
import type { Keys } from './call-list.js';

/** Where an element that is being written stands in the user's object. */
export class ObjectPlace {
  /** The places of its child elements, in the order of the document. */
  readonly children: ObjectPlace[] = [];
  /** The keys that lead from its value to its text: none for a bare value. */
  textKeys: Keys = [];
  /** Whether it is an object of a type with text that has had no `#text` so far. */
  lacksText = false;
  /** The keys of its attributes, by their names as written. */
  private attributeKeys: Map<string, string> | undefined = undefined;
  /** The keys whose values are refused, joined. The validator sees something else there, so it is not heard. */
  private refused: Set<string> | undefined = undefined;

  /**
   * `ownKeys` lead to it from `parent`. `name` is its qualified name, and absent where it has no value of its own:
   * around the outermost elements, and in markup.
   */
  constructor(
    readonly parent: ObjectPlace | undefined,
    readonly ownKeys: Keys,
    readonly name: string | undefined,
  ) {}

  /** The whole way to it, and on by `rest`. */
  keysTo(rest: Keys): Keys {
    return [...this.fromTop().flatMap(({ ownKeys }) => ownKeys), ...rest];
  }

  /** Its path from the outermost element, or `''` above that. */
  get path(): string {
    return this.fromTop().reduce((path, { name }) => (name === undefined ? path : `${path}/${name}`), '');
  }

  addAttribute(name: string, key: string): void {
    this.attributeKeys ??= new Map();
    this.attributeKeys.set(name, key);
  }

  /** The keys that lead to the attribute with this qualified name: none if no key has asked for it. */
  keysOfAttribute(name: string): Keys {
    const key = this.attributeKeys?.get(name);
    return key === undefined ? [] : [key];
  }

  /** Notes that the value under `keys` is refused. Without keys, that is all of the element. */
  refuse(keys: Keys): void {
    this.refused ??= new Set();
    this.refused.add(keys.join('/'));
  }

  isRefused(keys: Keys): boolean {
    return this.refused !== undefined && (this.refused.has('') || this.refused.has(keys.join('/')));
  }

  /** The whole way to the node of a business rule's fault, from the place around the root. */
  keysOfNode({ elementIndexes, attribute }: RuleFault): Keys {
    let [place] = this.children;
    for (const index of elementIndexes) place = place.children[index] ?? place;
    return place.keysTo(attribute === undefined ? [] : place.keysOfAttribute(attribute));
  }

  private fromTop(): ObjectPlace[] {
    const places: ObjectPlace[] = [];
    for (let place: ObjectPlace | undefined = this; place; place = place.parent) places.push(place);
    return places.reverse();
  }
}
