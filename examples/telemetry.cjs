// What the logger examples share. An application would have a BatchLogRecordProcessor with an OTLP exporter instead.
const { logs } = require('@opentelemetry/api-logs');
const { registerInstrumentations } = require('@opentelemetry/instrumentation');
const { LoggerProvider, SimpleLogRecordProcessor } = require('@opentelemetry/sdk-logs');
const { install } = require('otel-severity/node');

const exporter = {
  export(records, done) {
    for (const { severityNumber, severityText, body, attributes } of records) {
      process.stdout.write(`${severityNumber} ${severityText} ${body || attributes.data}\n`);
    }
    done({ code: 0 });
  },
  forceFlush: async () => {},
  shutdown: async () => {},
};

/** Call this before the logger is loaded, so that its bridge can patch it. */
exports.startTelemetry = (options, ...instrumentations) => {
  logs.setGlobalLoggerProvider(new LoggerProvider({ processors: [new SimpleLogRecordProcessor({ exporter })] }));
  install(options);
  registerInstrumentations({ instrumentations });
};

/** Takes a logger's own output, so that only what is exported shows. */
exports.nowhere = { write() {} };
