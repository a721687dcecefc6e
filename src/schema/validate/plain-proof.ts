// A validating writer must be able to take back each call, and to say what is wrong. A document that is known whole
// before it is written needs neither, as long as it is valid: that halves the time of `stringify`.

import type { ValueContext } from '../../datatypes/simple-type.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import type { ContentState, SchemaElement, SchemaType } from '../model/components.js';
import type { ComponentName } from '../model/name-map.js';

/** Values that depend on prefixes are not proved. */
const NO_PREFIXES: ValueContext = { uriOf: () => undefined };

/**
 * Tries to show that an element is valid, by the content models and the checks of the types alone. It only ever says
 * yes. At a fault, and at all that has rules beyond those (wildcards, `xsi`, defaults, IDs, keys, qualified names), it
 * gives up, and the validator has to judge.
 */
export class PlainProof {
  /** Whether all that has come is sure to be valid. */
  holds = true;
  /** The type of the open element, and what may come next in it if it can have children. */
  private type: SchemaType | undefined = undefined;
  private state: ContentState | undefined = undefined;
  /** How many required attributes the open tag lacks. */
  private missing = 0;
  /** The text of the open element, if it has simple content. */
  private value = '';
  /** For each open element but the root, the state of its parent after it. */
  private readonly outerStates: ContentState[] = [];

  /** `root` is the declaration of the first element to come. */
  constructor(private readonly root: SchemaElement) {}

  start(name: ComponentName): void {
    const isRoot = this.type === undefined && this.state === undefined;
    const type = this.enter(isRoot ? this.root : this.advance(name));
    if (type === undefined) return;
    if (!isRoot) this.outerStates.push(this.state as ContentState);
    this.type = type;
    this.value = '';
    this.missing = type.kind === 'complex' ? type.requiredAttributes.length : 0;
    this.state = type.kind === 'complex' && type.simpleType === undefined ? type.children.start : undefined;
  }

  /** The writer refuses an attribute that comes twice. */
  attribute({ namespaceURI, localName }: ComponentName, text: string): void {
    const use = this.type?.kind === 'complex' ? this.type.attributes.get(namespaceURI, localName) : undefined;
    const hasMoreRules = namespaceURI === XSI_NAMESPACE || use?.valueConstraint?.kind === 'fixed';
    if (use === undefined || hasMoreRules) this.holds = false;
    else this.check(use.attribute.type, text);
    if (use?.isRequired) this.missing--;
  }

  text(text: string): void {
    if (this.state === undefined) this.value += text;
    else this.holds = false;
  }

  end(): void {
    const { state, type } = this;
    if (state === undefined) this.check(type, this.value);
    if (this.missing > 0 || state?.canEnd === false) this.holds = false;
    this.state = this.outerStates.pop();
  }

  /** An element that is not the root, with only text. */
  leaf(name: ComponentName, text: string): void {
    const type = this.enter(this.advance(name));
    if (type?.kind === 'complex' && type.requiredAttributes.length > 0) this.holds = false;
    else this.check(type, text);
  }

  private advance({ namespaceURI, localName }: ComponentName): SchemaElement | undefined {
    this.state = this.missing === 0 ? this.state?.next(namespaceURI, localName) : undefined;
    const term = this.state?.term;
    return term?.kind === 'element' ? term : undefined;
  }

  /** The type of an element that has no rule but those of its content. */
  private enter(element: SchemaElement | undefined): SchemaType | undefined {
    if (element && !element.isAbstract && !element.valueConstraint && element.identityConstraints.length === 0) {
      const { type } = element;
      if (type.kind === 'simple') return type;
      if (!type.isAbstract && !type.hasDefaultedReferences) return type;
    }
    this.holds = false;
    return undefined;
  }

  private check(type: SchemaType | undefined, text: string): void {
    const simple = type?.kind === 'complex' ? type.simpleType : type;
    const isPlain = simple !== undefined && !simple.hasReferences && !simple.hasQNames;
    if (!isPlain || typeof simple.check(text, NO_PREFIXES) !== 'string') this.holds = false;
  }
}
