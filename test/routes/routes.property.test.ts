import { testRoutes } from './agreement.js';
import { isValid } from './documents.js';
import { decode, readTree, rootOf } from './meaning.js';

const read = (result) => (typeof result === 'string' ? result : decode(result));

testRoutes({ read, isValid: (result) => isValid(rootOf(readTree(read(result)))) }, 60);
