// Judges a start tag while it is being written, so that the call with the fault is the one that throws. It refuses only
// what no later call can make right, and decides nothing else: the whole tag is checked at its end.
import type { OpenName } from '../../contracts/validator.js';
import type { ValueContext } from '../../datatypes/simple-type.js';
import { collapse } from '../../datatypes/white-space.js';
import { XMLError } from '../../errors/errors.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { isQualifiedName } from '../../syntax/names.js';
import type { ContentState, SchemaElement, SchemaModel, SchemaType, Wildcard } from '../model/components.js';
import { allowsNamespace } from '../model/wildcards.js';
import { abstractElement, type Faults, unexpectedChild, unexpectedRoot } from './faults.js';
import { assessmentOf, Frame, UNCHECKED } from './frame.js';
import type { IdentityConstraints } from './identity.js';
import { typesAllowedFor, wrongInstanceType } from './instance-types.js';
import type { FoundAttribute, TagRules } from './tags.js';

/** A start tag as far as it is written. It never changes. */
export interface PreviewedTag extends OpenName {
  /** Its likeliest declaration. Most attributes are right for that one, and then no other is looked for. */
  readonly element: SchemaElement;
  /** The first attributes, where a key may span several. */
  readonly attributes: readonly FoundAttribute[];
  /** The local name in its `xsi:type`. */
  readonly typeName: string | undefined;
}

/** What the preview needs of its validator. */
export interface PreviewHost {
  readonly model: SchemaModel;
  readonly frame: Frame | undefined;
  readonly state: ContentState | undefined;
  begin(): void;
  rollback(): void;
}

const MOST_ATTRIBUTES_KEPT = 16;
const NO_ATTRIBUTES: readonly FoundAttribute[] = [];
/** Values that depend on the namespaces in scope are not previewed, but for whether they are names at all. */
const ANY_PREFIX: ValueContext = { uriOf: () => '' };

/** The previews of one writer, whose faults are thrown. */
export class TagPreview {
  /** For the local name of an element, the namespace in which it last fitted. */
  private readonly namespaces = new Map<string, string>();

  constructor(
    private readonly host: PreviewHost,
    private readonly faults: Faults,
    private readonly tags: TagRules,
    private readonly identity: IdentityConstraints,
  ) {}

  /** Starts a tag. Returns `undefined` if nothing can be said of its attributes. */
  element(found: OpenName): PreviewedTag | undefined {
    const { name, localName, namespaceURI } = found;
    if (this.host.frame?.content === 'unchecked') return undefined;
    const guess = namespaceURI ?? this.namespaces.get(localName);
    let element = guess === undefined ? undefined : this.host.state?.next(guess, localName)?.term;
    if (element?.kind !== 'element' || element.isAbstract) element = this.searchElement(found);
    return element && { name, localName, namespaceURI, element, attributes: NO_ATTRIBUTES, typeName: undefined };
  }

  /** Adds an attribute to `tag`. */
  attribute(tag: PreviewedTag, found: OpenName, value: string): PreviewedTag | undefined {
    const { name, localName, namespaceURI } = found;
    // With a prefix that can still be declared, any attribute called `type` may be `xsi:type`.
    const mayNameType = localName === 'type' && (namespaceURI ?? XSI_NAMESPACE) === XSI_NAMESPACE;
    if (mayNameType) return this.instanceType(tag, found, value);
    const fault =
      tag.typeName === undefined ? this.faultAs(tag, tag.element, tag.element.type, found, value) : undefined;
    if (fault !== undefined || tag.typeName !== undefined) this.searchAttribute(tag, found, value, fault);
    const isKeyed = this.identity.watch !== undefined || tag.element.identityConstraints.length > 0;
    if (!isKeyed || namespaceURI === undefined || tag.attributes.length >= MOST_ATTRIBUTES_KEPT) return tag;
    return { ...tag, attributes: [...tag.attributes, { name, localName, namespaceURI, value }] };
  }

  private searchElement(found: OpenName): SchemaElement | undefined {
    const { model, frame, state } = this.host;
    const terms = this.termsFor(found);
    const element = terms.find((term) => term.kind === 'element');
    if (element) this.namespaces.set(element.localName, element.namespaceURI);
    // A name whose namespace alone is wrong is refused at the end of its tag, whether or not that is known sooner.
    if (terms.length > 0 || this.expected().some((term) => isCalled(term, found.localName))) return element;
    if (frame === undefined) {
      if (model.roots) this.faults.report(unexpectedRoot(model, found), undefined);
      return undefined;
    }
    const head = found.namespaceURI === undefined ? undefined : state?.next(found.namespaceURI, found.localName)?.term;
    const isHead = head?.kind === 'element';
    this.faults.report(
      isHead ? abstractElement(model, frame, head) : unexpectedChild(model, frame, state, found),
      frame,
    );
    return undefined;
  }

  private expected(): readonly (SchemaElement | Wildcard)[] {
    const { model, frame, state } = this.host;
    return frame ? (state?.expected() ?? []) : model.roots ? [...model.roots] : model.elements.values;
  }

  /** All that an element of this name can turn out to match. */
  private termsFor({ namespaceURI, localName }: OpenName): (SchemaElement | Wildcard)[] {
    const { model, state } = this.host;
    const known = namespaceURI === undefined ? undefined : state?.next(namespaceURI, localName)?.term;
    if (known?.kind === 'wildcard') {
      const global = known.processContents === 'skip' ? undefined : model.elements.get(namespaceURI ?? '', localName);
      return [global ?? known];
    }
    return this.expected().filter((term) =>
      term.kind === 'wildcard'
        ? namespaceURI === undefined || allowsNamespace(term, namespaceURI)
        : term.localName === localName && (namespaceURI ?? term.namespaceURI) === term.namespaceURI,
    );
  }

  /** The declarations that `tag` can turn out to have, or `undefined` if it may have none, and then any attribute. */
  private elementsFor(tag: PreviewedTag): SchemaElement[] | undefined {
    const terms = tag.namespaceURI === undefined ? this.termsFor(tag) : [tag.element];
    return terms.every((term) => term.kind === 'element') ? terms : undefined;
  }

  private instanceType(tag: PreviewedTag, found: OpenName, value: string): PreviewedTag | undefined {
    const { model, frame } = this.host;
    // A root that ends up in a namespace where it is not declared may name any type.
    const isRootUnknown = frame === undefined && tag.namespaceURI === undefined;
    if (isRootUnknown) return undefined;
    if (found.namespaceURI === undefined) return tag;
    const text = collapse(value);
    const typeName = text.slice(text.indexOf(':') + 1);
    const fits = (element: SchemaElement): boolean => this.typesFor(element, typeName).length > 0;
    if (isQualifiedName(text) && (fits(tag.element) || (this.elementsFor(tag)?.some(fits) ?? true))) {
      return { ...tag, typeName };
    }
    this.faults.report(
      wrongInstanceType(model, tag.element, text),
      this.frameOf(tag, tag.element, undefined),
      found.name,
    );
    return undefined;
  }

  /** The types that `element` can turn out to have, given the name in its `xsi:type` if that has come. */
  private typesFor(element: SchemaElement, typeName: string | undefined): SchemaType[] {
    const allowed = [...typesAllowedFor(this.host.model, element)];
    return typeName === undefined ? [element.type, ...allowed] : allowed.filter((type) => type.localName === typeName);
  }

  /** Throws unless some declaration and type take the attribute. `first` is the fault under the likeliest. */
  private searchAttribute(tag: PreviewedTag, found: OpenName, value: string, first?: XMLError): void {
    const elements = this.elementsFor(tag);
    const isInstanceAttribute = this.host.model.attributes.get(XSI_NAMESPACE, found.localName) !== undefined;
    let fault = first;
    for (const element of elements ?? []) {
      for (const type of this.typesFor(element, tag.typeName)) {
        // A base can have hundreds of derived types, and to word a fault for each would be slow.
        if (fault && !isInstanceAttribute && !mayHave(type, found.localName)) continue;
        const next = this.faultAs(tag, element, type, found, value);
        if (next === undefined) return;
        fault ??= next;
      }
    }
    if (elements && fault) throw fault;
  }

  /** The fault of the attribute if the element has this declaration and type, in whatever namespace it may get. */
  private faultAs(
    tag: PreviewedTag,
    element: SchemaElement,
    type: SchemaType,
    found: OpenName,
    value: string,
  ): XMLError | undefined {
    const { name, localName, namespaceURI } = found;
    const frame = this.frameOf(tag, element, type);
    if (namespaceURI !== undefined) return this.rehearse(frame, tag, { name, localName, namespaceURI, value });
    if (type.kind === 'complex' && type.attributeWildcard) return undefined;
    let first: XMLError | undefined;
    for (const uri of namespacesFor(type, localName)) {
      const fault = this.rehearse(frame, tag, { name, localName, namespaceURI: uri, value });
      if (fault === undefined) return undefined;
      first ??= fault;
    }
    return first;
  }

  /** Applies the real rules to the attribute, with those of IDs and keys, and takes back what they change. */
  private rehearse(frame: Frame, tag: PreviewedTag, attribute: FoundAttribute): XMLError | undefined {
    this.host.begin();
    try {
      this.identity.startElement(frame);
      if (this.identity.concerns(frame)) for (const earlier of tag.attributes) this.check(frame, earlier);
      this.check(frame, attribute);
      return undefined;
    } catch (error) {
      if (error instanceof XMLError) return error;
      throw error;
    } finally {
      this.host.rollback();
    }
  }

  private check(frame: Frame, attribute: FoundAttribute): void {
    const type = this.tags.ruleOf(frame, attribute)?.attribute.type;
    const isNoName = type?.variety === 'atomic' && type.hasQNames && !isQualifiedName(collapse(attribute.value));
    if (!type?.hasQNames || isNoName) this.tags.checkAttribute(frame, attribute, ANY_PREFIX);
  }

  private frameOf({ name }: PreviewedTag, element: SchemaElement, type: SchemaType | undefined): Frame {
    const { namespaceURI, localName } = element;
    return new Frame(
      this.host.frame,
      undefined,
      { name, namespaceURI, localName },
      type ? assessmentOf(element, type) : UNCHECKED,
    );
  }
}

function mayHave(type: SchemaType, localName: string): boolean {
  if (type.kind === 'simple') return false;
  return !!type.attributeWildcard || type.attributes.values.some(({ attribute }) => attribute.localName === localName);
}

/** The namespaces in which `type` may take an attribute that has a prefix. */
function namespacesFor(type: SchemaType, localName: string): string[] {
  const uses = type.kind === 'complex' ? type.attributes.values : [];
  const namesakes = uses.filter(({ attribute }) => attribute.localName === localName && attribute.namespaceURI !== '');
  return [...namesakes.map(({ attribute }) => attribute.namespaceURI), XSI_NAMESPACE];
}

function isCalled(term: SchemaElement | Wildcard, localName: string): boolean {
  return term.kind === 'element' && term.localName === localName;
}
