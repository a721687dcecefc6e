// The syntax tree of an expression (XPath 2.0 §A.1), with its names resolved. Parentheses leave no trace in it.
import type { NameTest, NodeKind } from '../../navigator/node.js';
import type { Atomic, QName } from '../values/items.js';
import type { TypeName } from '../values/types.js';

/** The thirteen axes. */
export const AXES = [
  'child',
  'descendant',
  'attribute',
  'self',
  'descendant-or-self',
  'following-sibling',
  'following',
  'namespace',
  'parent',
  'ancestor',
  'preceding-sibling',
  'preceding',
  'ancestor-or-self',
] as const;

/** The name of an axis. */
export type Axis = (typeof AXES)[number];

/** A name test or a kind test. A part that is `undefined` matches any. */
export interface NodeTest extends NameTest {
  /** A name test has the principal kind of its axis. No node is of the kind `none`. */
  readonly kind: NodeKind | 'none' | undefined;
  /** Set where a name matches as it is written, and not by its namespace. */
  readonly prefix: string | undefined;
  /** The test inside `document-node(…)`. */
  readonly root: NodeTest | undefined;
}

/** The test `node()`. */
export const ANY_NODE: NodeTest = {
  kind: undefined,
  namespaceURI: undefined,
  localName: undefined,
  prefix: undefined,
  root: undefined,
};

/** A type such as `xs:string?` or `element(a)*`. */
export interface SequenceType {
  readonly item: NodeTest | TypeName | 'item';
  readonly min: 0 | 1;
  /** 0 for `empty-sequence()`, 1, or `Infinity`. */
  readonly max: number;
  /** As it is written, for messages. */
  readonly text: string;
}

/** A general comparison has the name of the value comparison that it repeats: `eq` for `=`. */
export type ComparisonOperator = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

/** The operators of §3.4 that have two operands. */
export type ArithmeticOperator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';

interface Pair {
  readonly left: Expression;
  readonly right: Expression;
}

/** The members of each kind of expression. `at` is an index in the text, for a static error. */
interface Members {
  literal: { readonly value: Atomic };
  variable: { readonly name: QName; readonly at?: number };
  call: { readonly name: QName; readonly operands: readonly Expression[]; readonly at?: number };
  contextItem: unknown;
  /** `/`, alone or as the first step of a path. */
  root: unknown;
  /** Two steps or more. `//` is the step `descendant-or-self::node()`. */
  path: { readonly steps: readonly Expression[] };
  step: { readonly axis: Axis; readonly test: NodeTest; readonly predicates: readonly Expression[] };
  filter: { readonly base: Expression; readonly predicates: readonly Expression[] };
  sequence: { readonly operands: readonly Expression[] };
  or: Members['sequence'];
  and: Members['sequence'];
  union: Members['sequence'];
  intersect: Pair;
  except: Pair;
  range: Pair;
  arithmetic: Pair & { readonly operator: ArithmeticOperator };
  unary: { readonly isNegative: boolean; readonly operand: Expression };
  generalComparison: Pair & { readonly operator: ComparisonOperator };
  valueComparison: Members['generalComparison'];
  nodeComparison: Pair & { readonly operator: 'is' | '<<' | '>>' };
  if: { readonly condition: Expression; readonly whenTrue: Expression; readonly whenFalse: Expression };
  /** It binds one variable. Several are one inside the other. */
  for: { readonly name: QName; readonly source: Expression; readonly body: Expression };
  some: Members['for'];
  every: Members['for'];
  instanceOf: { readonly operand: Expression; readonly type: SequenceType };
  treat: Members['instanceOf'];
  cast: { readonly operand: Expression; readonly type: TypeName; readonly isOptional: boolean; readonly at?: number };
  castable: Members['cast'];
}

/** An expression of any kind, or of those that `Kind` names. */
export type Expression<Kind extends keyof Members = keyof Members> = {
  [Each in Kind]: { readonly kind: Each } & Members[Each];
}[Kind];

/** What `//` stands for between two steps. */
export const ANY_DEPTH: Expression = { kind: 'step', axis: 'descendant-or-self', test: ANY_NODE, predicates: [] };
