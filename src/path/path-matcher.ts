import type { NavigatorNode } from '../navigator/node.js';
import { holds, isElementNamed, operandOf, type PathTag } from './node-tests.js';
import { ANY_NAME, type PathStep } from './parse-path.js';
import { type CompiledPath, isAboutContent } from './path.js';
import { TextComparison } from './text-comparison.js';

/** A step of a path, and the way on from it. */
interface StepState<Path> extends PathStep {
  readonly path: Path;
  /** `undefined` at the last step. */
  readonly next: StepState<Path> | undefined;
}

/**
 * Tells which elements match, as it is led through them in document order. This is the one engine: a stream leads it
 * by events, and a tree by a walk. For each open element it keeps the steps that the children may take, so an element
 * costs no more than the paths have steps.
 */
export class PathMatcher<Path extends CompiledPath = CompiledPath> {
  /** The first `matchCount` of these are the paths that lead to the element just entered, in their given order. */
  readonly matches: Path[] = [];
  matchCount = 0;
  /** The states of all open elements, up to `end`. Those of the innermost begin at `start`. */
  private readonly states: StepState<Path>[] = [];
  private start = 0;
  private end = 0;
  private readonly outerStarts: number[] = [];
  /** Beside each state, how many children have come as far as each of its predicates. */
  private readonly counts: (number[] | undefined)[] = [];
  private comparisons: Map<string, TextComparison> | undefined = undefined;

  /**
   * Starts above the root of a document, where a relative path matches at any depth, or at an element, where it
   * starts there. `matches` then tells whether the paths lead to that element itself.
   */
  constructor(paths: readonly Path[], context: 'document' | 'element') {
    for (const path of paths) {
      const steps = context === 'document' && !path.isAbsolute ? atAnyDepth(path.steps) : path.steps;
      const first = steps.reduceRight<StepState<Path> | undefined>(
        (next, { axis, test, predicates }) => ({ axis, test, predicates, path, next }),
        undefined,
      );
      this.arrive(path, first);
    }
  }

  /** Whether anything inside the current element can match. */
  get canMatchInside(): boolean {
    return this.end > this.start;
  }

  /** Goes into the next child of the current element. Returns whether a path leads to it. */
  enter(element: NavigatorNode | PathTag): boolean {
    const { states, start, end } = this;
    this.outerStarts.push(start);
    this.start = end;
    this.matchCount = 0;
    for (let at = start; at < end; at++) {
      const state = states[at];
      if (state.axis !== 'child') this.add(state);
      if (!isElementNamed(element, state.test, state.path.namespaces)) continue;
      if (state.predicates.length === 0 || this.passesPredicates(at, element)) this.arrive(state.path, state.next);
    }
    return this.matchCount > 0;
  }

  /** Goes back to the parent of the current element. */
  leave(): void {
    this.end = this.start;
    this.start = this.outerStarts.pop() as number;
  }

  /** Goes on to the next document, whose root is the first again. */
  restart(): void {
    this.counts.length = 0;
  }

  /** Lets go of what it knows of a tree's texts, before a stream goes on. */
  forgetTexts(): void {
    this.comparisons = undefined;
  }

  /** Whether `enter` may need the content of this next child, and so must be given it as a tree. */
  needsContent(tag: PathTag): boolean {
    for (let at = this.start; at < this.end; at++) {
      const { test, predicates, path } = this.states[at];
      if (predicates.length === 0 || !isElementNamed(tag, test, path.namespaces)) continue;
      const deciding = predicates.find((predicate, index) => {
        if (isAboutContent(predicate)) return true;
        if (predicate.kind !== 'position') return !holds(predicate, tag, path, this.comparisonWith);
        return (this.counts[at]?.[index] ?? 0) + 1 !== Number(operandOf(predicate, path));
      });
      if (deciding && isAboutContent(deciding)) return true;
    }
    return false;
  }

  private readonly comparisonWith = (wanted: string): TextComparison => {
    this.comparisons ??= new Map();
    if (!this.comparisons.has(wanted)) this.comparisons.set(wanted, new TextComparison(wanted));
    return this.comparisons.get(wanted) as TextComparison;
  };

  private passesPredicates(at: number, element: NavigatorNode | PathTag): boolean {
    const { predicates, path } = this.states[at];
    return predicates.every((predicate, index) => {
      if (predicate.kind !== 'position') return holds(predicate, element, path, this.comparisonWith);
      this.counts[at] ??= predicates.map(() => 0);
      return ++this.counts[at][index] === Number(operandOf(predicate, path));
    });
  }

  /** Notes that the current element has passed the steps of `path` that come before `next`. */
  private arrive(path: Path, next: StepState<Path> | undefined): void {
    if (next !== undefined) this.add(next);
    const isMatch = next === undefined || next.axis === 'descendant-or-self';
    if (isMatch && (this.matchCount === 0 || this.matches[this.matchCount - 1] !== path)) {
      this.matches[this.matchCount++] = path;
    }
  }

  private add(state: StepState<Path>): void {
    // States are added in the order of their steps, so one that is there already is the last.
    if (this.end > this.start && this.states[this.end - 1] === state) return;
    this.counts[this.end] = undefined;
    this.states[this.end++] = state;
  }
}

function atAnyDepth([first, ...rest]: readonly PathStep[]): PathStep[] {
  return [{ test: first?.test ?? ANY_NAME, predicates: first?.predicates ?? [], axis: 'descendant' }, ...rest];
}
