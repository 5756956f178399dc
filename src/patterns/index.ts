export type { WorkloadPattern } from './Miners.js';
export { PatternLogRecordProcessor, type PatternOptions } from './PatternLogRecordProcessor.js';
export { type MinerOptions, type PatternMatch, PatternMiner, type PatternSummary } from './PatternMiner.js';
export type { MinerState, ProcessorState } from './state.js';
