// The `XPath` that users hold.
import { isRecord } from '../engine/records.js';
import { callUser, engineLimit, isEngineLimit, quote, XMLError } from '../errors/errors.js';
import type { NavigatorNode } from '../navigator/node.js';
import { SELECT } from '../navigator/selector.js';
import { NO_NAMESPACES } from '../path/path.js';
import { dynamicError, staticError } from './errors.js';
import type { Evaluator } from './plans/needs.js';
import type { Plan } from './plans/plan.js';
import { DEFAULT_SETTINGS, Evaluation, Program, toSettings } from './program.js';
import type { XPath, XPathContext, XPathItem, XPathOptions, XPathVariables } from './types.js';
import { fromUser, inputDocument, inputNode, toUser } from './user-values.js';
import { describe, EMPTY, type Item, isNode, itemsOf } from './values/items.js';
import { numberOf, stringOf } from './values/text.js';

const VALUE = (plan: Plan): Evaluator => plan.evaluator();
const TEST = (plan: Plan): Evaluator<boolean> => plan.tester();
const FIRST = (plan: Plan): Evaluator<Item | undefined> => plan.firstEvaluator();

/** Compiles an expression of XPath 1.0 or 2.0. Throws `invalid-path` if it is none. */
export function compileXPath(expression: string, options?: XPathOptions): XPath {
  const settings = toSettings(options, DEFAULT_SETTINGS);
  if (typeof expression === 'string') return new BoundXPath(new Program(expression, settings));
  throw new XMLError('invalid-path', `An XPath cannot be ${quote(expression)}`, 'Give a string.');
}

/** An item that is no node: its string value, and what `evaluate` gives for it. */
export interface PrintedValue {
  readonly text: string;
  readonly value: unknown;
}

/** For the command: the items of the result. A relative path matches at any depth. */
export function selectItems(path: XPath, document: NavigatorNode): (NavigatorNode | PrintedValue)[] {
  return (path as BoundXPath).itemsAtAnyDepth(document);
}

/** A program, with the values that the tag gave it. */
export class BoundXPath implements XPath {
  readonly #program: Program;
  readonly #values: ReadonlyMap<string, unknown> | undefined;

  constructor(program: Program, values?: ReadonlyMap<string, unknown>) {
    this.#program = program;
    this.#values = values;
  }

  evaluate<Context extends XPathContext>(context?: Context, variables?: XPathVariables): XPathItem<Context>[] {
    const { version } = this.#program.settings;
    const items = itemsOf(this.#run(VALUE, this.#nodeOf(context), variables));
    return items.map((item) => toUser(item, version) as XPathItem<Context>);
  }

  strings(context?: XPathContext, variables?: XPathVariables): string[] {
    const { version } = this.#program.settings;
    return itemsOf(this.#run(VALUE, this.#nodeOf(context), variables)).map((item) => stringOf(item, version));
  }

  string(context?: XPathContext, variables?: XPathVariables): string {
    return stringOf(this.#run(FIRST, this.#nodeOf(context), variables) ?? '', this.#program.settings.version);
  }

  number(context?: XPathContext, variables?: XPathVariables): number {
    return numberOf(this.#run(FIRST, this.#nodeOf(context), variables), this.#program.settings.version);
  }

  boolean(context?: XPathContext, variables?: XPathVariables): boolean {
    return this.#run(TEST, this.#nodeOf(context), variables);
  }

  toString(): string {
    return this.#program.text;
  }

  [SELECT](context: NavigatorNode, most: number): NavigatorNode[] {
    const isAtAnyDepth = context.kind === 'document';
    // A search can stop early only where it is sure that nothing but elements would follow.
    const choose = (plan: Plan): Evaluator<Item | readonly Item[] | undefined> =>
      most === 1 && plan.parts.areElements ? FIRST(plan) : VALUE(plan);
    const items = itemsOf(this.#run(choose, context, undefined, isAtAnyDepth) ?? EMPTY);
    const other = items.find((item) => !isNode(item) || item.kind !== 'element');
    if (other === undefined) return items.slice(0, most) as NavigatorNode[];
    const problem = `The XPath ${quote(this.toString())} gives ${describe(other)}, where elements are meant`;
    throw new XMLError('invalid-path', problem, 'For other results, use its methods evaluate, string or number.');
  }

  /** @internal */
  itemsAtAnyDepth(document: NavigatorNode): (NavigatorNode | PrintedValue)[] {
    const { version } = this.#program.settings;
    return itemsOf(this.#run(VALUE, document, undefined, true)).map((item) =>
      isNode(item) ? item : { text: stringOf(item, version), value: toUser(item, version) },
    );
  }

  #nodeOf(context: XPathContext | undefined): NavigatorNode | undefined {
    return context === undefined ? undefined : inputNode(context, this.#program.settings.namespaces);
  }

  #run<Result>(
    choose: (plan: Plan) => Evaluator<Result>,
    node: NavigatorNode | undefined,
    variables: unknown,
    isAtAnyDepth = false,
  ): Result {
    const program = this.#program;
    const plan = program.planFor(node?.pathNamespaces ?? NO_NAMESPACES, isAtAnyDepth);
    const evaluation = new Evaluation(program.settings.resolve && ((uri) => this.#load(uri)));
    if (variables !== undefined && !isRecord(variables)) {
      throw new XMLError(
        'invalid-value',
        `Variables cannot be ${quote(variables)}`,
        'Give an object from name to value.',
      );
    }
    if (program.variables.length > 0) {
      evaluation.values = program.variables.map(({ name, at }) => {
        const isInTag = this.#values?.has(name);
        if (!isInTag && !(variables && Object.hasOwn(variables, name))) {
          throw staticError('XPST0008', program.text, at, `has no value for $${name}`, 'Give it among the variables.');
        }
        return fromUser(
          isInTag ? this.#values?.get(name) : variables?.[name],
          program.settings.version,
          isInTag ? 'A value in an XPath' : `The variable $${name}`,
        );
      });
    }
    try {
      return choose(plan)(node, evaluation);
    } catch (error) {
      throw isEngineLimit(error) ? engineLimit(error) : error;
    }
  }

  #load(uri: string): NavigatorNode | undefined {
    const { resolve, namespaces } = this.#program.settings;
    const input = resolve && callUser(resolve, uri);
    try {
      return input === undefined ? undefined : inputDocument(input, namespaces);
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      const problem = `The document ${quote(uri)} cannot be read: ${error.problem}`;
      throw dynamicError('FODC0002', problem, error.advice).at({
        source: uri,
        line: error.line,
        column: error.column,
        cause: error,
      });
    }
  }
}
