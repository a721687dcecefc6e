export { copyWithFastXML } from './copy-with-fast-xml.js';
export { fastXMLOptions } from './options.js';
export { writeFastXML } from './write-fast-xml.js';
