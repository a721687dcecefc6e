import { NAVIGATE, type NavigatorNode, type NodeHolder } from '../navigator/node.js';
import type { XMLNode, XMLTreeElement } from './xml-element.js';

/** A node that a user can hold while the tree is changed. */
interface HeldNode extends NavigatorNode {
  forgetStalePlaces(): void;
}

/** What a user gets for a node of a tree that is no element. */
export class OtherNode implements XMLNode, NodeHolder {
  readonly kind: XMLNode['kind'];
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  readonly namespaceURI: string;
  readonly text: string;
  readonly #node: HeldNode;

  constructor(node: HeldNode) {
    this.kind = node.kind as XMLNode['kind'];
    this.name = node.name;
    this.prefix = node.prefix;
    this.localName = node.localName;
    this.namespaceURI = node.namespaceURI;
    this.text = node.text;
    this.#node = node;
  }

  get parent(): XMLTreeElement | undefined {
    const { parent } = this.#node;
    return parent?.kind === 'element' ? (parent.identity as XMLTreeElement) : undefined;
  }

  [NAVIGATE](): NavigatorNode {
    this.#node.forgetStalePlaces();
    return this.#node;
  }
}
