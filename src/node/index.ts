export { type DebugHeaderOptions, debugHeader } from './debugHeader.js';
export { install } from './install.js';
export { pinoGate } from './pinoGate.js';
export { severityComponents } from './severityComponents.js';
export { type LevelsWatcher, watchLevels } from './watchLevels.js';
export { type WinstonGateOptions, winstonGate } from './winstonGate.js';
