export { type DebugHeaderOptions, debugHeader } from './debugHeader.js';
export { severityComponents } from './severityComponents.js';
export { type LevelsWatcher, watchLevels } from './watchLevels.js';
