// The content of functions, variables, keys and messages: the part of XSLT 2.0's sequence constructors (§5.7) that
// rule sets use, with Schematron's own `value-of` and `name`.
import { isBlank } from '../../syntax/characters.js';
import { dynamicError } from '../../xpath/errors.js';
import { EMPTY, firstOf, type Item, isNode, itemsOf, type Value } from '../../xpath/values/items.js';
import { convert } from '../../xpath/values/sequence-types.js';
import { stringOf } from '../../xpath/values/text.js';
import type { Scope } from '../compile/scope.js';
import { type Evaluate, type Evaluation, LazyValue } from '../run/evaluation.js';
import type { SourceElement } from '../source/source-element.js';
import { joinedText, newDocument, newElement, newText } from './new-nodes.js';

type Content = SourceElement['content'];

/** In a `message` all text counts and other markup is dropped. In a `tree`, as in XSLT, it is the other way round. */
type Purpose = 'message' | 'tree';

const SUPPORTED = 'Of XSLT there are variable, sequence, value-of, text, choose, if, for-each and message.';

/** What would change the meaning of an XSLT element. */
export const UNSUPPORTED_ATTRIBUTES = [
  'use-when',
  'xpath-default-namespace',
  'expand-text',
  'collation',
  'default-collation',
];

/** The items that `content` gives, in order. */
export function compileContent(content: Content, outer: Scope, purpose: Purpose = 'tree'): Evaluate {
  let scope = outer;
  const parts: Evaluate[] = [];
  for (const child of content) {
    if (typeof child === 'string') {
      if (purpose === 'message' || !isBlank(child)) parts.push(() => newText(child));
    } else if (child.name === 'xsl:variable') {
      parts.push(compileBinding(child, scope));
      scope = scope.withLocal(child);
    } else parts.push(compileInstruction(child, scope, purpose));
  }
  if (parts.length === 1) return parts[0];
  return (item, evaluation) => {
    const items: Item[] = [];
    for (const part of parts) for (const each of itemsOf(part(item, evaluation))) items.push(each);
    return items;
  };
}

/** Binds the local variable that `source` declares, which is the next one of `scope`, and gives nothing. */
export function compileBinding(source: SourceElement, scope: Scope): Evaluate {
  const evaluate = compileVariable(source, scope);
  const number = scope.localCount;
  return (item, evaluation) => {
    evaluation.variables[number] = new LazyValue(evaluate, item, evaluation.variables, number, evaluation);
    return EMPTY;
  };
}

/** The value of a `let`, an `xsl:variable` or a top-level `xsl:param` (XSLT 2.0 §9.3). */
export function compileVariable(source: SourceElement, scope: Scope): Evaluate {
  source.refuse(...UNSUPPORTED_ATTRIBUTES);
  const attribute = source.name === 'let' ? 'value' : 'select';
  const evaluate = compileSelectOrContent(source, attribute, scope);
  const type = scope.typeOf(source);
  if (type) {
    const role = `The variable $${source.required('name')}`;
    return (item, evaluation) => convert(evaluate(item, evaluation), type, scope.binding.version, role);
  }
  if (source.attributes[attribute] !== undefined) return evaluate;
  if (!hasContent(source)) return () => '';
  return (item, evaluation) => newDocument(evaluate(item, evaluation), scope.binding.version);
}

/** The expression in an attribute of `source`, or else its content. */
export function compileSelectOrContent(source: SourceElement, attribute: string, scope: Scope): Evaluate {
  if (source.attributes[attribute] === undefined) return compileContent(source.content, scope);
  if (hasContent(source)) throw source.fault(`${source.name} has both ${attribute} and content`, 'Keep one of them.');
  const compiled = scope.expression(source, attribute);
  return (item, evaluation) => compiled.evaluate(item, evaluation);
}

function compileInstruction(source: SourceElement, scope: Scope, purpose: Purpose): Evaluate {
  const { version } = scope.binding;
  if (source.name?.startsWith('xsl:')) source.refuse(...UNSUPPORTED_ATTRIBUTES);
  switch (source.name) {
    case 'xsl:sequence':
      return compileSelectOrContent(source, 'select', scope);
    case 'xsl:text':
      return () => newText(source.element.text);
    case 'value-of':
    case 'xsl:value-of': {
      const hasSelect =
        source.name === 'value-of' ? !!source.required('select') : 'select' in source.element.attributes;
      const evaluate = compileSelectOrContent(source, 'select', scope);
      const separator = withoutExpressions(source, 'separator');
      const takesFirst = version === '1.0' && hasSelect && separator === undefined;
      return (item, evaluation) => {
        const value = evaluate(item, evaluation);
        const taken = takesFirst ? (firstOf(value) ?? EMPTY) : value;
        return newText(joinedText(taken, separator ?? (hasSelect ? ' ' : ''), version));
      };
    }
    case 'name': {
      const path = source.attributes.path === undefined ? undefined : scope.expression(source, 'path');
      return (item, evaluation) => {
        const named = path ? firstOf(path.evaluate(item, evaluation)) : item;
        return newText(named === undefined ? '' : isNode(named) ? named.name : stringOf(named, version));
      };
    }
    case 'xsl:if':
      return compileBranches([source], scope, purpose);
    case 'xsl:choose':
      return compileBranches(source.parts(['xsl:when', 'xsl:otherwise']), scope, purpose);
    case 'xsl:for-each': {
      const select = scope.expression(source, 'select');
      const body = compileContent(source.content, scope, purpose);
      return (item, evaluation) =>
        itemsOf(select.evaluate(item, evaluation)).flatMap((each, index, { length }) =>
          evaluation.within(body, each, evaluation.variables, index + 1, length),
        );
    }
    case 'xsl:message': {
      const evaluate = compileSelectOrContent(source, 'select', scope);
      if (!/^(?:yes|true|1)$/.test(withoutExpressions(source, 'terminate') ?? '')) return () => EMPTY;
      return (item, evaluation) => {
        throw dynamicError(
          'XTMM9000',
          `xsl:message ends the rule: ${joinedText(evaluate(item, evaluation), ' ', version)}`,
        );
      };
    }
    default:
      if (source.name?.includes(':')) throw source.unsupported('in rules', SUPPORTED);
      if (purpose === 'tree') return compileLiteralElement(source, scope);
      if (source.name === undefined || /^(?:emph|dir|span|p)$/.test(source.name))
        return compileContent(source.content, scope, purpose);
      throw source.unsupported('in a message', 'There can be text, name, value-of, emph, dir and span.');
  }
}

function compileBranches(sources: readonly SourceElement[], scope: Scope, purpose: Purpose): Evaluate {
  const branches = sources.map((source) => {
    source.refuse(...UNSUPPORTED_ATTRIBUTES);
    const test = source.name === 'xsl:otherwise' ? undefined : scope.expression(source, 'test');
    return { test, body: compileContent(source.content, scope, purpose) };
  });
  return (item: Item | undefined, evaluation: Evaluation): Value => {
    const taken = branches.find(({ test }) => test?.test(item, evaluation) ?? true);
    return taken ? taken.body(item, evaluation) : EMPTY;
  };
}

/** An element that stands for itself, as in a table of codes (XSLT 2.0 §11.1). */
function compileLiteralElement(source: SourceElement, scope: Scope): Evaluate {
  const attributes: Record<string, string> = Object.create(null);
  for (const name of Object.keys(source.element.attributes)) {
    attributes[name] = withoutExpressions(source, name) as string;
    const prefix = name.slice(0, Math.max(name.indexOf(':'), 0));
    if (prefix !== '' && prefix !== 'xml') attributes[`xmlns:${prefix}`] = source.element.getNamespaceURI(prefix) ?? '';
  }
  const content = compileContent(source.content, scope);
  return (item, evaluation) => newElement(source.element, attributes, content(item, evaluation), scope.binding.version);
}

/** The text of an attribute value template (XSLT 2.0 §5.6), which can hold no expression here. */
function withoutExpressions(source: SourceElement, attribute: string): string | undefined {
  return source.attributes[attribute]?.replace(/\{\{|\}\}|\{/g, (brace) => {
    if (brace !== '{') return brace[0];
    throw source.unsupported(`with an attribute value template in ${attribute}`, 'Write {{ for a brace.');
  });
}

function hasContent({ content }: SourceElement): boolean {
  return content.some((child) => typeof child !== 'string' || !isBlank(child));
}
