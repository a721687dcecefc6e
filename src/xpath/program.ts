// An expression with its options, compiled for each set of namespaces that it meets.
import { XMLError } from '../errors/errors.js';
import { flag, OptionSet } from '../options/option-set.js';
import { NAMESPACES_RULE, NO_NAMESPACES, type PathNamespaces, toPathNamespaces } from '../path/path.js';
import { compile } from './compile.js';
import { DynamicContext, type StaticContext } from './context.js';
import type { Plan } from './plans/plan.js';
import { type Dialect, namespaceOf, type Version } from './syntax/dialect.js';
import { ANY_DEPTH, type Expression } from './syntax/expression.js';
import { parseExpression } from './syntax/parser.js';
import type { XPathOptions } from './types.js';
import type { Value } from './values/items.js';
import { spellName } from './values/text.js';

/** The options once they are checked. */
export interface Settings {
  readonly version: Version;
  readonly strictNames: boolean;
  readonly namespaces: PathNamespaces | undefined;
  readonly resolve: XPathOptions['resolve'];
}

const XPATH_OPTIONS = new OptionSet<XPathOptions>({
  version: [undefined, (value) => value === '1.0' || value === '2.0', "'1.0' or '2.0'"],
  namespaces: NAMESPACES_RULE,
  strictNames: flag(),
  resolve: [undefined, (value) => typeof value === 'function', 'a function from a URI to a document'],
});

/** The settings where no option is given. */
export const DEFAULT_SETTINGS: Settings = {
  version: '1.0',
  strictNames: false,
  namespaces: undefined,
  resolve: undefined,
};

const MOST_VARIANTS = 16;

/** Checks a user's options, and lays them over `base`. */
export function toSettings(options: XPathOptions | undefined, base: Settings): Settings {
  const { version, strictNames, namespaces, resolve } = XPATH_OPTIONS.resolve(options);
  return {
    version: version ?? base.version,
    strictNames: strictNames ?? base.strictNames,
    namespaces: namespaces ? toPathNamespaces(namespaces) : base.namespaces,
    resolve: resolve ?? base.resolve,
  };
}

/** One evaluation, with the values of its variables in the order of `Program.variables`. */
export class Evaluation extends DynamicContext {
  values: readonly Value[] = [];
}

/** The plans of an expression under one set of namespaces. */
interface Variant {
  readonly plan: Plan;
  /** The plan in which relative paths match at any depth. */
  anywhere: Plan | undefined;
}

/** A compiled expression without its values. */
export class Program {
  /** The variables that it does not bind itself, as they are written, each with its first index in the text. */
  readonly variables: { readonly name: string; readonly at: number }[] = [];
  private readonly variants = new Map<string, Variant>();
  private lastNamespaces: PathNamespaces | undefined = undefined;
  private lastVariant: Variant | undefined = undefined;

  /** Throws `invalid-path`. */
  constructor(
    readonly text: string,
    readonly settings: Settings,
  ) {
    try {
      this.variantFor(settings.namespaces ?? NO_NAMESPACES);
    } catch (error) {
      if (!this.mayBeBoundLater(error)) throw error;
    }
  }

  /** The plan for a context whose tree or document has the option `namespaces`. */
  planFor(contextNamespaces: PathNamespaces, isAtAnyDepth: boolean): Plan {
    const namespaces = this.settings.namespaces ?? contextNamespaces;
    const variant = this.variantFor(namespaces);
    if (!isAtAnyDepth) return variant.plan;
    variant.anywhere ??= this.compile(namespaces, atAnyDepth);
    return variant.anywhere;
  }

  /** Whether all that is wrong is prefixes, which the namespaces of a context may yet bind. */
  private mayBeBoundLater(error: unknown): boolean {
    const { settings } = this;
    if (settings.namespaces || !(error instanceof XMLError) || error.xpathCode !== 'XPST0081') return false;
    try {
      this.compile({ get: (prefix) => namespaceOf(prefix, { ...settings, namespaces: NO_NAMESPACES }) ?? prefix });
      return true;
    } catch {
      return false;
    }
  }

  /** Each tree has a map of its own, so maps are told apart by their entries. */
  private variantFor(namespaces: PathNamespaces): Variant {
    // The XPath row "a small query on each order" gains 1.25× by this.
    if (namespaces === this.lastNamespaces) return this.lastVariant as Variant;
    const key = JSON.stringify([...namespaces]);
    const variant = this.variants.get(key) ?? { plan: this.compile(namespaces), anywhere: undefined };
    if (this.variants.size >= MOST_VARIANTS) this.variants.clear();
    this.variants.set(key, variant);
    this.lastNamespaces = namespaces;
    this.lastVariant = variant;
    return variant;
  }

  private compile(namespaces: Dialect['namespaces'], rewrite = (expression: Expression) => expression): Plan {
    const { text, variables } = this;
    const context: StaticContext = {
      version: this.settings.version,
      strictNames: this.settings.strictNames,
      namespaces,
      isRepeated: false,
      variable(qualifiedName, at) {
        const name = spellName(qualifiedName);
        const known = variables.findIndex((variable) => variable.name === name);
        const index = known < 0 ? variables.push({ name, at }) - 1 : known;
        return { isFixed: true, read: (evaluation) => (evaluation as Evaluation).values[index] };
      },
    };
    return compile(rewrite(parseExpression(text, context)), context, text).plan;
  }
}

/** An expression in which a relative path, or each of a union of them, starts with `//`. */
function atAnyDepth(expression: Expression): Expression {
  switch (expression.kind) {
    case 'step':
      return { kind: 'path', steps: [ANY_DEPTH, expression] };
    case 'path': {
      const [first, ...rest] = expression.steps;
      if (first.kind === 'step') return { kind: 'path', steps: [ANY_DEPTH, first, ...rest] };
      if (first.kind === 'contextItem')
        return rest[0] === ANY_DEPTH ? expression : { kind: 'path', steps: [ANY_DEPTH, ...rest] };
      return { kind: 'path', steps: [atAnyDepth(first), ...rest] };
    }
    case 'filter':
      return { ...expression, base: atAnyDepth(expression.base) };
    case 'union':
      return { ...expression, operands: expression.operands.map(atAnyDepth) };
    case 'intersect':
    case 'except':
      return { ...expression, left: atAnyDepth(expression.left), right: atAnyDepth(expression.right) };
    default:
      return expression;
  }
}
