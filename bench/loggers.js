// An unwanted call of real pino or winston, with its bridge, while one other logger is at debug.
import { openSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import { Writable } from 'node:stream';
import { context } from '@opentelemetry/api';
import { logs } from '@opentelemetry/api-logs';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { PinoInstrumentation } from '@opentelemetry/instrumentation-pino';
import { WinstonInstrumentation } from '@opentelemetry/instrumentation-winston';
import { LoggerProvider } from '@opentelemetry/sdk-logs';
import { install, pinoGate, winstonGate } from 'otel-severity/node';

const require = createRequire(import.meta.url);

/** `way` is 'gated', 'open', or 'closed', in which the logger's own level refuses the call. Output goes nowhere. */
const LOGGERS = {
  pino(way) {
    new PinoInstrumentation();
    const pino = require('pino');
    const options = { name: 'shop', level: way === 'open' ? 'trace' : 'info' };
    const log = pino(way === 'gated' ? pinoGate(options) : options, pino.destination(openSync(devNull, 'w')));
    const child = log.child({ module: 'web' });
    return () => child.debug({ user: 'ann', items: 3 }, 'cart loaded');
  },
  winston(way) {
    new WinstonInstrumentation();
    const { createLogger, format, transports } = require('winston');
    const file = openSync(devNull, 'w');
    const stream = new Writable({ write: (line, _, done) => done(null, writeSync(file, line)) });
    const log = createLogger({
      level: way === 'closed' ? 'info' : 'silly',
      format: format.combine(...(way === 'gated' ? [winstonGate({ level: 'info' })] : []), format.json()),
      transports: [new transports.Stream({ stream })],
    });
    const child = log.child({ module: 'web' });
    return () => child.debug('cart loaded', { user: 'ann', items: 3 });
  },
};

export function unwantedCall(logger, way, sink) {
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  logs.setGlobalLoggerProvider(new LoggerProvider({ processors: [sink] }));
  install({ minimum: 'info,db=debug' });
  return LOGGERS[logger](way);
}
