// Reads a schema document into nodes, and holds it to the schema for schemas on the way.

import { XSD_NAMESPACE } from '../../../datatypes/simple-type.js';
import { collapse } from '../../../datatypes/white-space.js';
import { listAlternatives } from '../../../datatypes/wording.js';
import { buildTree } from '../../../elements/tree-context.js';
import { intern } from '../../../engine/strings.js';
import { quote, XMLError } from '../../../errors/errors.js';
import { XML_NAMESPACE } from '../../../namespaces/bindings.js';
import { readerSettings } from '../../../options/reader-options.js';
import type { MemoryReader } from '../../../reader/cursors/memory-reader.js';
import { openInput } from '../../../reader/cursors/open-input.js';
import { isBlank } from '../../../syntax/characters.js';
import type { SchemaDocument } from '../../model/components.js';
import { checkLimit } from '../limits.js';
import { type ElementRule, isBuiltInValue, type Slot, schemaRule } from './grammar.js';
import { isAddition, isForOtherVersion, needsLaterVersion } from './later-version.js';
import { type DocumentUse, SchemaNode, SchemaScope } from './schema-node.js';
import { readWSDL, type WSDL } from './wsdl.js';

/** What is known of a document before it is read. */
export type UnreadDocument = Omit<SchemaDocument, 'targetNamespace'>;

/** An element whose end has not come, and how far its children have got. */
interface OpenNode {
  readonly node: SchemaNode;
  readonly rule: ElementRule;
  slot: number;
  isSlotFilled: boolean;
}

/** What the readings of one schema's documents share. */
export interface Readings {
  /** Whether documentation is kept. */
  readonly describes: boolean;
  /** The characters that entities have added so far. */
  expansion: number;
}

/** The `xs:schema` of a document, which without a target namespace takes `includingNamespace`; or a WSDL. */
export function readDocument(
  document: UnreadDocument,
  includingNamespace: string,
  readings: Readings,
): SchemaNode | WSDL {
  try {
    const reader = openInput(
      document.content,
      { ...readerSettings(), advisesRecover: false },
      'compileSchema',
      buildTree,
    );
    while (reader.next() !== 'startElement');
    const read =
      readWSDL(reader, document.location) ?? new DocumentReader(reader, document, includingNamespace, readings).read();
    readings.expansion += reader.expansion;
    checkLimit('expansion', readings.expansion, read);
    return read;
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    const source = document.location;
    const { code, problem, line, column } = error;
    if (code === 'invalid-schema') throw error.at({ source });
    // The reader may advise one of its options, which the compiler does not take.
    const advice = /\boption\b/.test(error.advice) ? 'Correct the schema document.' : error.advice;
    throw new XMLError(code === 'limit-exceeded' ? code : 'invalid-schema', problem, advice, {
      source,
      line,
      column,
      cause: error,
    });
  }
}

class DocumentReader {
  private readonly open: OpenNode[] = [];
  private readonly ids = new Set<string>();

  constructor(
    private readonly reader: MemoryReader,
    private readonly document: UnreadDocument,
    private readonly includingNamespace: string,
    private readonly readings: Readings,
  ) {}

  /** Reads from the start tag of the root to the end. */
  read(): SchemaNode {
    const { reader, open } = this;
    const root = this.startRoot();
    for (let type = reader.next(); type !== 'endDocument'; type = reader.next()) {
      if (type === 'startElement') this.start(open[open.length - 1]);
      else if (type === 'endElement') this.end(open.pop() as OpenNode);
      else if (!reader.isWhitespace && !isBlank(reader.contentText())) {
        throw this.fault(`xs:${open[open.length - 1].node.name} cannot hold text`, 'Put it in an xs:documentation.');
      }
    }
    return root;
  }

  private startRoot(): SchemaNode {
    const { reader } = this;
    if (reader.localName !== 'schema' || reader.namespaceURI !== XSD_NAMESPACE) {
      const found = `${quote(reader.name)} in ${reader.namespaceURI === '' ? 'no namespace' : reader.namespaceURI}`;
      throw this.fault(`The root is ${found}, so this is no schema`, `A schema is a "schema" in ${XSD_NAMESPACE}.`);
    }
    const rule = schemaRule();
    const defaults = this.readAttributes(rule);
    if (defaults.targetNamespace === '') {
      throw this.fault('The targetNamespace is empty', 'For no namespace, leave the attribute out.');
    }
    const targetNamespace = intern(defaults.targetNamespace ?? '');
    const use: DocumentUse = {
      document: { ...this.document, targetNamespace },
      namespace: targetNamespace || this.includingNamespace,
      defaults,
      imports: new Set(),
    };
    const scope = new SchemaScope(reader.declarationsInScope);
    const node = new SchemaNode('schema', defaults, scope, use, reader.lines, reader.position);
    this.open.push({ node, rule, slot: 0, isSlotFilled: false });
    return node;
  }

  private start(parent: OpenNode): void {
    const { reader } = this;
    if (reader.tag.usesNamespaces && isForOtherVersion(reader)) {
      reader.skipElement();
      return;
    }
    const name = reader.localName;
    const rule = reader.namespaceURI === XSD_NAMESPACE ? advance(parent, name) : undefined;
    if (rule === undefined) throw this.misplaced(parent);
    const attributes = this.readAttributes(rule);
    if (parent.node.name === 'annotation') {
      if (this.readings.describes && name === 'documentation')
        this.keepDocumentation(this.open[this.open.length - 2].node);
      else reader.skipElement();
      return;
    }
    const { scope, use, children } = parent.node;
    const declarations = reader.declarationsInScope;
    const ownScope = declarations === scope.declarations ? scope : new SchemaScope(declarations);
    const node = new SchemaNode(name, attributes, ownScope, use, reader.lines, reader.position);
    if (name !== 'annotation') children.push(node);
    this.open.push({ node, rule, slot: 0, isSlotFilled: false });
  }

  private end({ node, rule: { slots }, slot, isSlotFilled }: OpenNode): void {
    for (let at = isSlotFilled ? slot + 1 : slot; at < slots.length; at++) {
      if (slots[at].isRequired) throw node.fault(`This xs:${node.name} is incomplete`, `Add ${namesIn([slots[at]])}.`);
    }
  }

  private readAttributes(rule: ElementRule): Record<string, string> {
    const { tag, localName: element } = this.reader;
    const attributes: Record<string, string> = {};
    for (let at = 0; at < tag.count; at++) {
      const { name, prefix, declares } = tag.names[at];
      if (declares !== undefined) continue;
      if (prefix !== '') this.checkForeignAttribute(at);
      else if (rule.attributes.has(name)) attributes[name] = this.valueOf(name, tag.values[at], rule);
      else if (isAddition(`${element}@${name}`)) throw this.reader.located(needsLaterVersion(`The attribute ${name}`));
      else {
        const allowed = [...rule.attributes.keys()].join(', ');
        throw this.fault(`xs:${element} cannot have the attribute ${quote(name)} here`, `It can have ${allowed}.`);
      }
    }
    for (const name of rule.required) {
      if (attributes[name] === undefined) throw this.fault(`This xs:${element} has no attribute ${name}`, 'Add it.');
    }
    if (attributes.id !== undefined) {
      if (this.ids.has(attributes.id)) throw this.fault(`The id ${quote(attributes.id)} is used twice`, 'Change one.');
      this.ids.add(attributes.id);
    }
    return attributes;
  }

  private valueOf(name: string, text: string, rule: ElementRule): string {
    const values = rule.attributes.get(name);
    if (values === undefined) return text;
    const value = collapse(text);
    if (values[0](value)) return value;
    if (name === 'substitutionGroup' && value.includes(' ')) {
      throw this.reader.located(needsLaterVersion('More than one substitution group'));
    }
    throw this.fault(`The attribute ${name} cannot be ${quote(text)}`, `Give ${values[1]}.`);
  }

  private checkForeignAttribute(index: number): void {
    const { tag } = this.reader;
    const { name, localName } = tag.names[index];
    const uri = tag.uriAt(index);
    const value = tag.values[index];
    if (uri === XSD_NAMESPACE) throw this.fault(`A schema has no attribute ${quote(name)}`, 'Remove its prefix.');
    if (uri === XML_NAMESPACE && localName === 'lang' && !isBuiltInValue('language', value)) {
      throw this.fault(`The attribute xml:lang cannot be ${quote(value)}`, 'Give a language such as "en".');
    }
  }

  /** Adds the text of the current `xs:documentation` to `owner`, without the tags inside it. */
  private keepDocumentation(owner: SchemaNode): void {
    const { reader } = this;
    const { depth } = reader;
    let text = '';
    for (let type = reader.next(); type !== 'endElement' || reader.depth > depth; type = reader.next()) {
      if (type === 'characters' || type === 'cdata' || type === 'entityReference') text += reader.text;
    }
    owner.documentation = [owner.documentation, text.trim()].filter(Boolean).join('\n\n');
  }

  private misplaced({ node, rule, slot, isSlotFilled }: OpenNode): XMLError {
    const { name, localName, namespaceURI } = this.reader;
    if (namespaceURI === XSD_NAMESPACE && (isAddition(localName) || isAddition(`${node.name}/${localName}`))) {
      return this.reader.located(needsLaterVersion(`xs:${localName} in xs:${node.name}`));
    }
    const rest = rule.slots.slice(isSlotFilled && !rule.slots[slot].repeats ? slot + 1 : slot);
    const required = rest.findIndex((next) => next.isRequired && !(isSlotFilled && next === rule.slots[slot]));
    const expected = namesIn(required < 0 ? rest : rest.slice(0, required + 1));
    const found = namespaceURI === XSD_NAMESPACE ? name : `${name}, which is not in the namespace of XML Schema,`;
    const advice = expected === '' ? 'Nothing more can come there.' : `Expected ${expected}.`;
    return this.fault(`${found} cannot come here in xs:${node.name}`, advice);
  }

  private fault(problem: string, advice: string): XMLError {
    return this.reader.located(new XMLError('invalid-schema', problem, advice));
  }
}

/** Moves `parent` on to the slot that takes a child of this name, and gives the child's rule. */
function advance(parent: OpenNode, name: string): ElementRule | undefined {
  const { slots } = parent.rule;
  for (let at = parent.slot; at < slots.length; at++) {
    const isFilled = at === parent.slot && parent.isSlotFilled;
    const rule = isFilled && !slots[at].repeats ? undefined : slots[at].rules.get(name);
    if (rule !== undefined) {
      parent.slot = at;
      parent.isSlotFilled = true;
      return rule;
    }
    if (slots[at].isRequired && !isFilled) break;
  }
  return undefined;
}

function namesIn(slots: readonly Slot[]): string {
  return listAlternatives([...new Set(slots.flatMap(({ rules }) => [...rules.keys()]))].map((name) => `xs:${name}`));
}
