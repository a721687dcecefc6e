// Of a WSDL 1.1 document, only the schemas in its `types` and its imports count (WSDL 1.1 §2.1.1 and §2.2).
import { XSD_NAMESPACE } from '../../../datatypes/simple-type.js';
import { collapse } from '../../../datatypes/white-space.js';
import type { XMLTreeElement } from '../../../elements/xml-element.js';
import { XMLError } from '../../../errors/errors.js';
import type { MemoryReader } from '../../../reader/cursors/memory-reader.js';
import type { FaultSite } from '../limits.js';

const WSDL_NAMESPACE = 'http://schemas.xmlsoap.org/wsdl/';
const WSDL_2_NAMESPACE = 'http://www.w3.org/ns/wsdl';

/** What a WSDL brings to a schema. Its faults are at its root. */
export interface WSDL extends FaultSite {
  readonly targetNamespace: string;
  readonly schemas: readonly XMLTreeElement[];
  readonly imports: readonly WSDLImport[];
}

/** A `wsdl:import`, which leads to another WSDL or to a schema. */
export interface WSDLImport extends FaultSite {
  readonly reference: string;
  readonly namespace: string;
}

/** Reads on to the end if `reader` stands at the root of a WSDL, which is at `source`. */
export function readWSDL(reader: MemoryReader, source: string | undefined): WSDL | undefined {
  if (reader.namespaceURI === WSDL_2_NAMESPACE) {
    const advice = 'Give the xs:schema elements of its types to compileSchema.';
    throw reader.located(new XMLError('invalid-schema', 'This is WSDL 2.0, and only 1.1 is supported', advice));
  }
  const isAt = (localName: string, namespaceURI = WSDL_NAMESPACE): boolean =>
    reader.localName === localName && reader.namespaceURI === namespaceURI;
  const attribute = (name: string): string => collapse(reader.getAttributeValue(name) ?? '');
  const siteHere = (): FaultSite => {
    const { line, column } = reader.location;
    return { locate: (error) => error.at({ source, line, column }) };
  };
  if (!isAt('definitions')) return undefined;
  const schemas: XMLTreeElement[] = [];
  const imports: WSDLImport[] = [];
  const wsdl = { ...siteHere(), targetNamespace: attribute('targetNamespace'), schemas, imports };
  for (let type = reader.next(); type !== 'endDocument'; type = reader.next()) {
    if (type !== 'startElement' || (reader.depth === 2 && isAt('types'))) continue;
    if (reader.depth === 2 && isAt('import') && attribute('location') !== '') {
      imports.push({ ...siteHere(), reference: attribute('location'), namespace: attribute('namespace') });
    }
    if (reader.depth === 3 && isAt('schema', XSD_NAMESPACE)) schemas.push(reader.readElement());
    else reader.skipElement();
  }
  return wsdl;
}
