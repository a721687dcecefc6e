// Holds the automata and the rule of unique particle attribution to the plain definitions: each repeat written out,
// and every way through tried.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileSchema } from 'xmlwright/schema';
import { propertyRuns } from '../../support/property.js';
import { faultOf, xsd } from './support.js';

type Part = { min: number; max: number } & ({ name: string } | { kind: string; parts: Part[] });

const NAMES = ['a', 'b', 'c'];
const RANGES = [
  [1, 1],
  [1, 1],
  [1, 1],
  [0, 1],
  [0, Infinity],
  [1, Infinity],
  [2, 2],
  [3, 3],
  [1, 2],
  [0, 2],
  [2, 3],
  [2, Infinity],
];
const range = fc.constantFrom(...RANGES).map(([min, max]) => ({ min, max }));
const leaf = fc.tuple(range, fc.constantFrom(...NAMES, ...NAMES, '*')).map(([occurs, name]) => ({ ...occurs, name }));
const group = (depth: number): fc.Arbitrary<Part> =>
  fc
    .tuple(
      range,
      fc.constantFrom('sequence', 'choice'),
      fc.array(depth > 0 ? fc.oneof(leaf, group(depth - 1)) : leaf, { minLength: 1, maxLength: 2 + (depth % 2) }),
    )
    .map(([occurs, kind, parts]) => ({ ...occurs, kind, parts }));

function markup(part: Part): string {
  const occurs = `minOccurs="${part.min}" maxOccurs="${part.max === Infinity ? 'unbounded' : part.max}"`;
  if ('parts' in part) return `<${part.kind} ${occurs}>${part.parts.map(markup).join('')}</${part.kind}>`;
  return part.name === '*' ? `<any processContents="skip" ${occurs}/>` : `<element name="${part.name}" ${occurs}/>`;
}

interface Vertex {
  readonly free: Vertex[];
  step?: { part: Part & { name: string }; to: Vertex };
}

/** A nondeterministic automaton with a copy of a part for each of its repeats. */
class Unrolled {
  private readonly ids = new Map<Vertex, number>();
  readonly end: Vertex = { free: [] };
  readonly start: Vertex[];

  constructor(part: Part) {
    this.start = this.close([this.repeat(part, this.end)]);
  }

  stepsOf = (state: Vertex[], name: string) =>
    state.flatMap(({ step }) => (step && (step.part.name === name || step.part.name === '*') ? [step] : []));
  after = (state: Vertex[], name: string) => this.close(this.stepsOf(state, name).map(({ to }) => to));
  keyOf = (state: Vertex[]) =>
    state
      .map((vertex) => this.ids.get(vertex))
      .sort()
      .join();

  isAmbiguous(): boolean {
    const states = new Map([[this.keyOf(this.start), this.start]]);
    for (const state of states.values()) {
      for (const name of NAMES) {
        if (new Set(this.stepsOf(state, name).map(({ part }) => part)).size > 1) return true;
        const next = this.after(state, name);
        if (!states.has(this.keyOf(next))) states.set(this.keyOf(next), next);
      }
      fc.pre(states.size < 500);
    }
    return false;
  }

  private close(vertices: Vertex[]): Vertex[] {
    const closed = new Set(vertices);
    for (const vertex of closed) {
      if (!this.ids.has(vertex)) this.ids.set(vertex, this.ids.size);
      for (const next of vertex.free) closed.add(next);
    }
    return [...closed];
  }

  private repeat(part: Part, next: Vertex): Vertex {
    let entry: Vertex = { free: [next] };
    if (part.max === Infinity) entry.free.push(this.once(part, entry));
    else for (let count = part.min; count < part.max; count++) entry = { free: [next, this.once(part, entry)] };
    for (let count = 0; count < part.min; count++) entry = this.once(part, entry);
    return entry;
  }

  private once(part: Part, next: Vertex): Vertex {
    if ('name' in part) return { free: [], step: { part, to: next } };
    if (part.kind === 'choice') return { free: part.parts.map((member) => this.repeat(member, next)) };
    return part.parts.reduceRight((rest, member) => this.repeat(member, rest), next);
  }
}

const schemaOf = (part: Part) => xsd(`<complexType name="T">${markup(part)}</complexType>`);
const choices = fc.array(fc.nat(), { minLength: 40, maxLength: 40 });

test('a content model is refused exactly if it is ambiguous', () => {
  const property = fc.property(group(2), (part) => {
    const fault = faultOf(() => compileSchema(schemaOf(part)));
    expect(/could match both/.test(fault?.message ?? ''), markup(part)).toBe(new Unrolled(part).isAmbiguous());
  });
  fc.assert(property, propertyRuns(1500));
});

test('a content model takes, expects and ends where its written-out form does', () => {
  const property = fc.property(group(2), choices, (part, picks) => {
    fc.pre(faultOf(() => compileSchema(schemaOf(part))) === undefined);
    const unrolled = new Unrolled(part);
    let state = compileSchema(schemaOf(part)).model.types.get('urn:t', 'T').children.start;
    let vertices = unrolled.start;
    for (const pick of picks) {
      const possible = NAMES.filter((name) => unrolled.after(vertices, name).length > 0);
      const expected = state.expected().flatMap((term) => term.localName ?? NAMES);
      expect(NAMES.filter((name) => state.next('', name))).toEqual(possible);
      expect(NAMES.filter((name) => expected.includes(name))).toEqual(possible);
      expect(state.canEnd).toBe(vertices.includes(unrolled.end));
      if (possible.length === 0) break;
      state = state.next('', possible[pick % possible.length]);
      vertices = unrolled.after(vertices, possible[pick % possible.length]);
    }
  });
  fc.assert(property, propertyRuns(400));
});

test('a restriction that is taken allows nothing that its base refuses', () => {
  const property = fc.property(group(1), group(0), choices, (base, own, picks) => {
    const derived = `<complexType name="D"><complexContent><restriction base="t:T">${markup(own)}</restriction></complexContent></complexType>`;
    fc.pre(!faultOf(() => compileSchema(xsd(`<complexType name="T">${markup(base)}</complexType>${derived}`))));
    const [outer, inner] = [new Unrolled(base), new Unrolled(own)];
    let [inOuter, inInner] = [outer.start, inner.start];
    for (const pick of picks) {
      if (inInner.includes(inner.end)) expect(inOuter.includes(outer.end), markup(base) + markup(own)).toBe(true);
      const possible = NAMES.filter((name) => inner.after(inInner, name).length > 0);
      const name = possible[pick % possible.length];
      [inOuter, inInner] = [outer.after(inOuter, name), inner.after(inInner, name)];
    }
  });
  fc.assert(property, { ...propertyRuns(60), maxSkipsPerRun: 1000 });
});
