import type { NamespaceContext } from '../../src/index.js';
import { declaredPrefix } from '../shared/declared-prefix.js';
import { addBindings } from './bindings.js';
import type { ElementNode } from './nodes.js';

/** The bindings of ancestors that are not written. Values such as `xs:int` may use them. */
export class CarriedBindings {
  private constructor(
    private bindings: ReadonlyMap<string, string>,
    private outer: CarriedBindings | undefined,
  ) {}

  /** `outer` and the bindings of `element`, but for those that it only uses and that are `written` around it. */
  static inside(
    element: ElementNode,
    outer: CarriedBindings | undefined,
    written: NamespaceContext | undefined,
  ): CarriedBindings | undefined {
    const own = new Map<string, string>();
    addBindings(element, own);
    const declared = new Set(Array.from(element.attributes, ({ name }) => declaredPrefix(name)));
    for (const [prefix, uri] of own) {
      if (!declared.has(prefix) && written?.getNamespaceURI(prefix) === uri) own.delete(prefix);
    }
    return own.size > 0 ? new CarriedBindings(own, outer) : outer;
  }

  /** By prefix, the outermost first. They are merged only on request, since a copy at each level is quadratic. */
  all(): ReadonlyMap<string, string> {
    if (this.outer) {
      const levels: ReadonlyMap<string, string>[] = [];
      for (let level: CarriedBindings | undefined = this; level; level = level.outer) levels.push(level.bindings);
      this.bindings = new Map(levels.reverse().flatMap((bindings) => [...bindings]));
      this.outer = undefined;
    }
    return this.bindings;
  }
}
