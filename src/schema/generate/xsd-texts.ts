// The documents of a schema as a module carries them: without what means nothing to the compiler, and under names that
// say nothing of the machine where they were read.

import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { itemsOf } from '../../datatypes/white-space.js';
import { readerSettings } from '../../options/reader-options.js';
import { openInput } from '../../reader/cursors/open-input.js';
import type { XMLVersion } from '../../syntax/characters.js';
import { createStringWriter } from '../../writer/string-writer.js';
import { VERSIONING_NAMESPACE } from '../compile/documents/later-version.js';
import type { SchemaDocument, SchemaModel } from '../model/components.js';

/** A document in a module. */
export interface CarriedDocument {
  readonly location: string;
  readonly content: string;
  readonly isGiven: boolean;
  readonly targetNamespace: string;
}

/** A start tag. `undefined` is an end tag. */
type Tag = { readonly name: string; readonly localName: string; readonly attributes: Map<string, string> } | undefined;

/** A child of `xs:schema`, as its tags. */
type Definition = readonly [NonNullable<Tag>, ...Tag[]];

interface ReadDocument {
  readonly version: XMLVersion;
  readonly root: NonNullable<Tag>;
  readonly definitions: readonly Definition[];
}

/** The symbol space of the names in each attribute. That of `ref` is the element's own. */
const REFERENCES: Readonly<Record<string, string>> = {
  type: 'type',
  base: 'type',
  itemType: 'type',
  memberTypes: 'type',
  substitutionGroup: 'element',
  refer: 'key',
};
const ALWAYS_KEPT = ['include', 'import', 'redefine', 'notation'];

/**
 * The documents of `model`, in their order. With `needed`, which has names as `space name`, they keep only those
 * definitions and what these refer to. Names are compared without their namespace, which can only keep too much.
 */
export function carriedDocuments(model: SchemaModel, needed: ReadonlySet<string> | undefined): CarriedDocument[] {
  // A document without a namespace is in the model once for each namespace that includes it.
  const documents = model.documents.filter(
    (document, index, all) => all.findIndex((other) => identityOf(other) === identityOf(document)) === index,
  );
  const locations = flatLocations(documents);
  const read = documents.map(readTags);
  const repeats = repeatsInWSDLs(documents, read);
  const kept =
    needed &&
    closureOf(
      read.flatMap(({ definitions }) => definitions),
      needed,
    );
  return documents.map((document, index) => {
    const { version, root, definitions } = read[index];
    const writer = createStringWriter({ version, declaration: version !== '1.0' });
    const write = (tag: Tag): void => {
      if (tag === undefined) writer.writeEndElement();
      else writer.writeStartElement(tag.name);
      for (const [name, value] of tag?.attributes ?? []) writer.writeAttribute(name, value);
    };
    write(root);
    for (const definition of definitions) {
      if (
        kept?.has(definition) === false ||
        repeats.has(definition) ||
        !relocate(definition[0], document, model, locations)
      )
        continue;
      writer.writeCharacters('\n');
      definition.forEach(write);
    }
    const content = writer.writeCharacters('\n').writeEndDocument().toString();
    const { isGiven, targetNamespace } = document;
    return { location: locations.get(identityOf(document)) as string, content, isGiven, targetNamespace };
  });
}

/** The schemas of one WSDL share its location. */
function identityOf(document: SchemaDocument): unknown {
  return document.isInWSDL ? document : document.location;
}

/** The definitions that gave way to earlier ones in a WSDL. As documents of their own, they would be faults. */
function repeatsInWSDLs(documents: readonly SchemaDocument[], read: readonly ReadDocument[]): Set<Definition> {
  const names = new Set<string>();
  const repeats = new Set<Definition>();
  documents.forEach(({ isInWSDL, targetNamespace }, index) => {
    for (const definition of read[index].definitions) {
      if (!definition[0].attributes.has('name')) continue;
      const name = `${nameOf(definition[0])} ${targetNamespace}`;
      if (isInWSDL && names.has(name)) repeats.add(definition);
      names.add(name);
    }
  });
  return repeats;
}

/** For each document, the last part of its location, made safe and unique. */
function flatLocations(documents: readonly SchemaDocument[]): Map<unknown, string> {
  const locations = new Map<unknown, string>();
  const taken = new Set<string>();
  for (const document of documents) {
    const name = (document.location?.split('/').at(-1) ?? 'schema.xsd').replace(/[^\w.-]|^\./g, '_');
    let unique = name;
    for (let number = 2; taken.has(unique); number++) unique = `${number}-${name}`;
    taken.add(unique);
    locations.set(identityOf(document), unique);
  }
  return locations;
}

function readTags({ content }: SchemaDocument): ReadDocument {
  const reader = openInput(content, readerSettings(), 'types');
  const lists: Tag[][] = [];
  for (const type of reader) {
    if (type === 'endElement' && reader.depth > 1) lists[lists.length - 1].push(undefined);
    if (type !== 'startElement') continue;
    if (reader.localName === 'annotation' && reader.namespaceURI === XSD_NAMESPACE) {
      reader.skipElement();
      continue;
    }
    const { tag, name, localName, depth } = reader;
    const attributes = new Map<string, string>();
    for (let at = 0; at < tag.count; at++) {
      const matters = tag.names[at].declares !== undefined || ['', VERSIONING_NAMESPACE].includes(tag.uriAt(at));
      if (matters) attributes.set(tag.names[at].name, tag.values[at]);
    }
    if (depth <= 2) lists.push([]);
    lists[lists.length - 1].push({ name, localName, attributes });
  }
  const [[root], ...definitions] = lists as unknown as Definition[];
  return { version: reader.version, root, definitions };
}

/** Points an include or import at its document in the module. Returns false if it has none, and so can be left out. */
function relocate(
  { localName, attributes }: Definition[0],
  document: SchemaDocument,
  model: SchemaModel,
  locations: ReadonlyMap<unknown, string>,
): boolean {
  const isImport = localName === 'import';
  if (!isImport && localName !== 'include' && localName !== 'redefine') return true;
  const reference = itemsOf(attributes.get('schemaLocation') ?? '').join(' ');
  const namespace = attributes.get('namespace')?.trim() ?? '';
  const target =
    document.references.get(reference) ??
    (isImport && namespace !== '' ? model.documents.find((each) => each.targetNamespace === namespace) : undefined);
  if (target) attributes.set('schemaLocation', locations.get(identityOf(target)) as string);
  else attributes.delete('schemaLocation');
  return isImport || target !== undefined;
}

function closureOf(definitions: readonly Definition[], needed: ReadonlySet<string>): Set<Definition> {
  const byName = new Map<string, Definition[]>();
  for (const definition of definitions) {
    for (const name of namesDefinedBy(definition))
      if (!byName.get(name)?.push(definition)) byName.set(name, [definition]);
  }
  const kept = new Set(definitions.filter(([{ localName }]) => ALWAYS_KEPT.includes(localName)));
  const keep = (name: string): void => {
    for (const definition of byName.get(name) ?? []) kept.add(definition);
  };
  needed.forEach(keep);
  for (const definition of kept) {
    // What is redefined must be there, whether or not the redefinition refers to it.
    if (definition[0].localName === 'redefine') for (const tag of definition) if (tag) keep(nameOf(tag));
    for (const tag of definition) {
      for (const [attribute, value] of tag?.attributes ?? []) {
        const space =
          attribute === 'ref' ? tag?.localName : Object.hasOwn(REFERENCES, attribute) && REFERENCES[attribute];
        if (space) for (const name of itemsOf(value)) keep(`${space} ${name.slice(name.indexOf(':') + 1)}`);
      }
    }
  }
  return kept;
}

function namesDefinedBy(definition: Definition): string[] {
  const keys = definition.flatMap((tag) =>
    tag?.localName === 'key' || tag?.localName === 'unique' ? nameOf(tag) : [],
  );
  return [nameOf(definition[0]), ...keys];
}

function nameOf({ localName, attributes }: Definition[0]): string {
  const space = localName.endsWith('Type') ? 'type' : localName === 'unique' ? 'key' : localName;
  return `${space} ${attributes.get('name')?.trim()}`;
}
