export { type CompareOptions, compareXML } from './compare-xml.js';
export type { XMLDifference } from './differences.js';
