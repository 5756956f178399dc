const { PinoInstrumentation } = require('@opentelemetry/instrumentation-pino');
const { nowhere, startTelemetry } = require('./telemetry.cjs');

// The bridge numbers a custom level by its value alone. With the scale, its name decides.
startTelemetry({ minimum: 'notice', levels: 'syslog' }, new PinoInstrumentation());

const customLevels = { emerg: 80, alert: 70, crit: 60, error: 50, warning: 40, notice: 30, info: 20, debug: 10 };
const log = require('pino')({ customLevels, useOnlyCustomLevels: true, level: 'debug' }, nowhere);
log.info('cart loaded');
log.notice('settings reloaded');
log.crit('disk failing');
log.emerg('disk gone');
