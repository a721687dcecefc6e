import type { DefaultTreeAdapterTypes as Parse5 } from 'parse5';
import { createStringWriter, type WriterOptions, XMLError, type XMLStreamWriter } from 'xmlwright';

/** Some calls on a writer. */
export type Calls = (writer: XMLStreamWriter) => unknown;

/** A fragment, as the html method writes it unless `options` name another. */
export function html(calls: Calls, options?: WriterOptions): string {
  const writer = createStringWriter({ method: 'html', fragment: true, ...options });
  calls(writer);
  return writer.writeEndDocument().toString();
}

/** The code of the `XMLError` that `action` throws, or `undefined`. */
export function refusalOf(action: () => unknown): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof XMLError) return error.code;
    throw error;
  }
}

/** Opens the elements of a path such as `'svg style'`. */
export function open(writer: XMLStreamWriter, path: string): XMLStreamWriter {
  for (const name of path.split(' ')) writer.writeStartElement(name);
  return writer;
}

/** The children of a node of parse5, or those of its content if it is a template. */
export function childrenOf(node: Parse5.Node): Parse5.ChildNode[] {
  if ('content' in node) return node.content.childNodes;
  return 'childNodes' in node ? node.childNodes : [];
}

/** A node and all below it, in document order. */
export function nodesOf(node: Parse5.Node): Parse5.Node[] {
  return [node, ...childrenOf(node).flatMap(nodesOf)];
}

/** All the text in a node. */
export function textOf(node: Parse5.Node): string {
  return 'value' in node ? node.value : childrenOf(node).map(textOf).join('');
}
