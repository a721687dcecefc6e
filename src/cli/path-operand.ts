// What the commands that take PATH share: their flags, and what PATH becomes.
import { quote, XMLError } from '../errors/errors.js';
import type { NavigatorNode } from '../navigator/node.js';
import { type CompiledPath, compilePath, type PathNamespaces, toPathNamespaces } from '../path/path.js';
import type { PrintedValue } from '../xpath/xpath.js';
import type { Flags, FlagValues } from './command.js';
import { NS_FLAG, namespacesOf } from './reading-flags.js';

/** The flags of a command that takes `PATH`. */
export const PATH_FLAGS = {
  xpath: { help: 'take PATH as an XPath, and hold each file in memory' },
  ...NS_FLAG,
} as const satisfies Flags;

/** `PATH` under `--xpath`. If it is relative, it matches at any depth. */
export interface XPathOperand {
  readonly text: string;
  readonly namespaces: PathNamespaces;
  /** All that it gives for a document. */
  itemsIn(document: NavigatorNode): (NavigatorNode | PrintedValue)[];
  /** The same, which must be nodes. */
  nodesIn(document: NavigatorNode): NavigatorNode[];
}

/** Compiles `PATH`. A path may end in an attribute, and with `isStreamed` must be one that a stream can match. */
export async function pathOperand(
  text: string,
  values: FlagValues<typeof PATH_FLAGS>,
  isStreamed = false,
): Promise<CompiledPath | XPathOperand> {
  const given = namespacesOf(values);
  const namespaces = toPathNamespaces(given);
  if (!values.xpath) return smallPath(text, namespaces, isStreamed);
  const { compileXPath, selectItems } = await import('../xpath/xpath.js');
  const xpath = compileXPath(text, { namespaces: given });
  return {
    text,
    namespaces,
    itemsIn: (document) => selectItems(xpath, document),
    nodesIn: (document) =>
      selectItems(xpath, document).map((item) => {
        if ('kind' in item) return item;
        const problem = `The XPath ${quote(text)} gives the value ${quote(item.text)}, where nodes are meant`;
        throw new XMLError('invalid-path', problem, 'To print a value, use select.');
      }),
  };
}

function smallPath(text: string, namespaces: PathNamespaces, isStreamed: boolean): CompiledPath {
  try {
    return compilePath(text, namespaces, { takesAttribute: true, isStreamed });
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    // The library's advice is for a program.
    throw new XMLError(error.code, error.problem, 'Correct it, or add --xpath, with which PATH can be any XPath.');
  }
}
