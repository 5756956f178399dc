export * from '../resolve/LoggerRules.js';
