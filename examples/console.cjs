const { ConsoleInstrumentation } = require('@opentelemetry/instrumentation-console');
const { startTelemetry } = require('./telemetry.cjs');

// Keeps the console's own output out of this example's.
console.log = console.warn = () => {};

// The bridge numbers every console.log as INFO, so the line's own header has to win.
startTelemetry({ minimum: 'warn', infer: 'always' }, new ConsoleInstrumentation());

console.log('no error in the cart');
console.log('[ERROR] payment refused');
console.warn('low stock');
