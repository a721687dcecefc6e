import type { RuleFault } from '../../contracts/rules.js';
import { quote, XMLError } from '../../errors/errors.js';
import { ANY_ELEMENT, type NavigatorNode } from '../../navigator/node.js';
import type { Severity } from '../compile/rules.js';
import { type Finding, type Listener, nameOf } from './fire-rules.js';
import { Places } from './places.js';

/** Which findings to list. */
export interface ListSettings {
  readonly warnings: boolean;
  readonly maxErrors: number;
  readonly allowNoMatch: boolean;
}

/** Collects findings as errors, up to a number of each severity, so that warnings never crowd out an error. */
export class FaultList implements Listener {
  private readonly faults: RuleFault[] = [];
  private readonly room: Record<Severity, number>;
  private readonly places = new Places();
  private hasFired = false;

  constructor(private readonly settings: ListSettings) {
    const others = settings.warnings ? settings.maxErrors : 0;
    this.room = { error: settings.maxErrors, warning: others, info: others };
  }

  get isDone(): boolean {
    const { error, warning, info } = this.room;
    return error + warning + info === 0;
  }

  takes(severity: Severity): boolean {
    return this.room[severity] > 0;
  }

  fired(): void {
    this.hasFired = true;
  }

  found({ rule, assertion, node, severity, text, diagnostics, failure }: Finding): void {
    if (!this.takes(severity)) return;
    this.room[severity]--;
    const { source } = assertion ?? rule;
    const name = nameOf(rule, assertion);
    const advice = failure ? failure.advice || 'Check the values that it uses.' : `See the business rule ${name}.`;
    const error = new XMLError(
      failure?.code === 'limit-exceeded' ? failure.code : 'not-valid',
      text.replace(/\.$/, ''),
      advice,
      {
        ...this.placeOf(node),
        rule: source.token('id'),
        severity,
        flag: source.token('flag'),
        role: source.token('role'),
        diagnostics,
        constraint: 'rule',
        ...(failure && { xpathCode: failure.xpathCode ?? 'FOER0000', cause: failure }),
      },
    );
    const attribute = node.kind === 'attribute' ? node.name : undefined;
    this.faults.push({ error, elementIndexes: this.places.elementIndexes(node), attribute });
  }

  /** All faults, once the rules have run on `document`. */
  finish(document: NavigatorNode): RuleFault[] {
    if (this.hasFired || this.settings.allowNoMatch || !this.takes('error')) return this.faults;
    const root = document.firstElement(ANY_ELEMENT) as NavigatorNode;
    const namespace = root.namespaceURI === '' ? 'no namespace' : `the namespace ${root.namespaceURI}`;
    const problem = `No rule applies to this document, whose root is ${quote(root.localName)} in ${namespace}`;
    const advice =
      'Check its namespace, and that these are the rules for it. If that is as meant, call their validate with allowNoMatch.';
    const details = { ...this.placeOf(root), severity: 'error', constraint: 'rule', diagnostics: [] } as const;
    const error = new XMLError('not-valid', problem, advice, details);
    return [{ error, elementIndexes: [], attribute: undefined }, ...this.faults];
  }

  private placeOf(node: NavigatorNode): { path: string; line: number; column: number } {
    const { line, column } = node.location;
    return { path: this.places.path(node), line, column };
  }
}
