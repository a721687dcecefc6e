import type { NavigatorNode } from '../../navigator/node.js';
import { NodeMap } from './node-map.js';

/** Where a child stands in its parent. */
interface Standing {
  /** Among the siblings of its kind and name, from 1, as a path counts. */
  readonly position: number;
  /** The number of elements before it. */
  readonly elementIndex: number;
}

/** Says where the nodes of one document are. It counts each parent's children once, however many findings they have. */
export class Places {
  private readonly standings = new NodeMap<Standing>();

  /** The path for a person, such as `/order/line[2]/@sku`. */
  path(node: NavigatorNode): string {
    return this.join(node, ({ name }) => name);
  }

  /** A path that needs no prefixes, and that any XPath processor can follow. */
  location(node: NavigatorNode): string {
    return this.join(node, ({ localName, namespaceURI }) =>
      namespaceURI === '' ? localName : `*[local-name()='${localName}' and namespace-uri()=${literal(namespaceURI)}]`,
    );
  }

  /** The way from the root to the element at or around a node. */
  elementIndexes(node: NavigatorNode): number[] {
    const elements = wayTo(node).filter(({ kind }) => kind === 'element');
    return elements.slice(1).map((element) => this.standingOf(element).elementIndex);
  }

  private join(node: NavigatorNode, nameOf: (node: NavigatorNode) => string): string {
    const steps = wayTo(node).map((each) => {
      if (each.kind === 'attribute') return `@${nameOf(each)}`;
      if (each.kind === 'namespace') return `namespace::*[name()='${each.name}']`;
      if (each.kind === 'element' && each.depth === 1) return nameOf(each);
      const test = each.kind === 'element' ? nameOf(each) : kindTest(each);
      return `${test}[${this.standingOf(each).position}]`;
    });
    return `/${steps.join('/')}`;
  }

  private standingOf(node: NavigatorNode): Standing {
    if (this.standings.get(node) === undefined) {
      const counts = new Map<string, number>();
      let elementIndex = 0;
      for (let child = node.parent?.firstChild(); child; child = child.nextSibling()) {
        const name = `${child.kind} ${child.localName} ${child.namespaceURI}`;
        const position = (counts.get(name) ?? 0) + 1;
        counts.set(name, position);
        this.standings.set(child, { position, elementIndex });
        if (child.kind === 'element') elementIndex++;
      }
    }
    return this.standings.get(node) as Standing;
  }
}

/** A node and its ancestors below the document, outermost first. */
function wayTo(node: NavigatorNode): NavigatorNode[] {
  const way: NavigatorNode[] = [];
  for (let each = node; each.parent; each = each.parent) way.push(each);
  return way.reverse();
}

function kindTest({ kind, name }: NavigatorNode): string {
  return kind === 'processingInstruction' ? `processing-instruction('${name}')` : `${kind}()`;
}

/** XPath 1.0 has no way to escape a quote. */
function literal(text: string): string {
  return text.includes("'") ? `concat('${text.replaceAll("'", `',"'",'`)}')` : `'${text}'`;
}
