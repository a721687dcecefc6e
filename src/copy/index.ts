export { copyAll, copyElement, copyEvent, type PipeOptions, pipeXML } from './copy.js';
