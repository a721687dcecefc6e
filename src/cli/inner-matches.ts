import type { EventType } from '../contracts/xml-reader.js';
import type { TreeElement } from '../elements/tree-element.js';
import { NAVIGATE } from '../navigator/node.js';
import type { ReaderSettings } from '../options/reader-options.js';
import { visitMatchesIn } from '../path/find.js';
import type { CompiledPath } from '../path/path.js';
import { PathMatcher } from '../path/path-matcher.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import type { MatchBuilder } from '../tree/match-reader.js';

/** A reader that notices a match inside another, which a stream gives only as a part of the outer one. */
export class InnerMatchReader extends StreamReader {
  hasInnerMatch = false;
  /** It goes on inside the matches, unlike that of the `MatchReader`. Absent once there is nothing to find out. */
  private matcher: PathMatcher | undefined;
  /** The depths of the open match, and of the open element that a predicate needs as a tree; 0 for none. */
  private matchDepth = 0;
  private treeDepth = 0;

  constructor(chunks: AsyncIterable<Uint8Array>, settings: ReaderSettings, path: CompiledPath) {
    super(chunks, settings);
    const hasOneDepth = path.isAbsolute && path.steps.every(({ axis }) => axis === 'child');
    this.matcher = hasOneDepth || path.attribute ? undefined : new PathMatcher([path], 'document');
  }

  override nextBuffered(): EventType | undefined {
    const type = super.nextBuffered();
    const { matcher } = this;
    if (!matcher) return type;
    if (this.treeDepth > 0) {
      if (type === 'endElement' && this.depth === this.treeDepth) this.treeDepth = 0;
    } else if (type === 'startElement') {
      if (matcher.needsContent(this)) this.treeDepth = this.depth;
      else if (!matcher.enter(this)) return type;
      else if (this.matchDepth > 0) this.found();
      else this.matchDepth = this.depth;
    } else if (type === 'endElement') {
      matcher.leave();
      if (this.depth === this.matchDepth) this.matchDepth = 0;
    }
    return type;
  }

  /** Makes `builder` show its trees here first, so that none is built twice. */
  watch<Result>(builder: MatchBuilder<Result>): MatchBuilder<Result> {
    const fromTree = builder.fromTree.bind(builder);
    builder.fromTree = (tree, outermost, paths) => {
      this.searchTree(tree, outermost.length);
      return fromTree(tree, outermost, paths);
    };
    return builder;
  }

  private searchTree(tree: TreeElement, outermost: number): void {
    if (!this.matcher) return;
    let count = 0;
    visitMatchesIn(this.matcher, tree[NAVIGATE](), () => (++count > outermost ? 'stop' : 'continue'));
    if (count > outermost) this.found();
  }

  private found(): void {
    this.hasInnerMatch = true;
    this.matcher = undefined;
  }
}
