export { MergeStage } from './merge-stage.js';
export { TextStage } from './text-stage.js';
