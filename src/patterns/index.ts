export { PatternLogRecordProcessor, type PatternOptions, type WorkloadPattern } from './PatternLogRecordProcessor.js';
export { type MinerOptions, type PatternMatch, PatternMiner, type PatternSummary } from './PatternMiner.js';
export type { MinerState } from './state.js';
