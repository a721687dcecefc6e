export { xpath } from './tag.js';
export type {
  XPath,
  XPathContext,
  XPathItem,
  XPathNode,
  XPathOptions,
  XPathTag,
  XPathValue,
  XPathVariables,
} from './types.js';
export { compileXPath } from './xpath.js';
