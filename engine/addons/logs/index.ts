export type { Reading, Skipped, SkippedLine } from './skipped-lines.js';
export * from './table/index.js';
export * from './web/index.js';
