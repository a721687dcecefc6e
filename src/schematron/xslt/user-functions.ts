// `xsl:function` (XSLT 2.0 §10.3).
import { quote } from '../../errors/errors.js';
import { isBlank } from '../../syntax/characters.js';
import type { ExtraFunction } from '../../xpath/context.js';
import type { SequenceType } from '../../xpath/syntax/expression.js';
import type { Value } from '../../xpath/values/items.js';
import { convert } from '../../xpath/values/sequence-types.js';
import type { Scope } from '../compile/scope.js';
import type { Evaluate, Evaluation } from '../run/evaluation.js';
import type { SourceElement } from '../source/source-element.js';
import { compileContent, UNSUPPORTED_ATTRIBUTES } from './instructions.js';

const ANY_ITEMS: SequenceType = { item: 'item', min: 0, max: Infinity, text: 'item()*' };

/** A function of a rule set. All are declared before any is defined, since they call each other. */
export class UserFunction implements ExtraFunction {
  readonly reads = 'arguments';
  readonly parameters: SequenceType[] = [];
  private readonly content: SourceElement['content'];
  private readonly scope: Scope;
  private body!: Evaluate;

  constructor(
    private readonly source: SourceElement,
    outer: Scope,
  ) {
    source.refuse(...UNSUPPORTED_ATTRIBUTES);
    if (outer.nameOf(source).namespaceURI === '') {
      throw source.fault(`The function ${quote(source.required('name'))} needs a prefix`, 'Give it one, bound by ns.');
    }
    let scope = outer;
    let start = 0;
    for (const child of source.content) {
      if (typeof child === 'string' ? !isBlank(child) : child.name !== 'xsl:param') break;
      start++;
      if (typeof child === 'string') continue;
      child.refuse('select', ...UNSUPPORTED_ATTRIBUTES);
      this.parameters.push(outer.typeOf(child) ?? ANY_ITEMS);
      scope = scope.withLocal(child);
    }
    this.scope = scope;
    this.content = source.content.slice(start);
  }

  define(): void {
    const { source, scope } = this;
    const body = compileContent(this.content, scope);
    const type = scope.typeOf(source);
    const role = `The result of ${source.required('name')}`;
    this.body = type ? (item, evaluation) => convert(body(item, evaluation), type, scope.binding.version, role) : body;
  }

  call(operands: Value[], evaluation: Evaluation): Value {
    return evaluation.within(this.body, undefined, [...operands]);
  }
}
