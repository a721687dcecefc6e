import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NamespaceScope } from '../../src/namespaces/namespace-scope.js';
import { propertyRuns } from '../support/property.js';

const PREFIXES = ['', 'a', 'b', 'c', 'd', 'e'];
const URIS = ['urn:1', 'urn:2', 'urn:3'];
const binding = fc.tuple(fc.constantFrom(...PREFIXES), fc.constantFrom(...URIS));

test('a scope of any size answers as a plain list would, also after going back to any earlier state', () => {
  const steps = fc.array(fc.oneof({ weight: 5, arbitrary: binding }, fc.nat()), { maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(steps, (all) => {
      const scope = new NamespaceScope();
      const history = [[undefined, []]];
      let list = [];
      for (const step of all) {
        if (typeof step === 'number') {
          scope.restore(history[step % history.length][0]);
          list = history[step % history.length][1];
        } else {
          scope.bind(...step, 0);
          list = [step, ...list];
        }
        history.push([scope.innermost, list]);
        const inForce = list.filter(([prefix], index) => list.findIndex(([other]) => other === prefix) === index);
        expect(PREFIXES.map((prefix) => scope.find(prefix)?.uri)).toEqual(
          PREFIXES.map((prefix) => new Map(inForce).get(prefix)),
        );
        expect(URIS.map((uri) => [...scope.prefixesOf(uri)])).toEqual(
          URIS.map((uri) => inForce.filter((it) => it[1] === uri).map(([prefix]) => prefix)),
        );
      }
    }),
    propertyRuns(150),
  );
});
