export { webLogParser } from './parser.js';
export { readWebLog, type WebLogOptions } from './reader.js';
export type { WebRequest } from './request.js';
