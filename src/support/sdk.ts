export * from '../sdk/records.js';
