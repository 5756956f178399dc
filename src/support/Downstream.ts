export * from '../deliver/Downstream.js';
