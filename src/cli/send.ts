import { later } from '../support/timer.js';
import type { Settings } from './arguments.js';
import { readRecords } from './input.js';
import { complain, tell } from './output.js';
import { createFilter } from './pipeline.js';
import { Sender } from './Sender.js';

/** Ctrl-C reaches the whole pipeline, and the program before us may have last words. */
const LAST_WORDS_MILLIS = 300;

/** Exports the records that pass, and accounts for every record that was read. */
export async function send({ files, options, service }: Settings): Promise<void> {
  const keep = createFilter(options);
  const sender = new Sender(service);
  const protocol = process.env.OTEL_EXPORTER_OTLP_LOGS_PROTOCOL || process.env.OTEL_EXPORTER_OTLP_PROTOCOL;
  if (protocol === 'grpc') tell('the protocol is set to grpc, but send speaks OTLP/HTTP: the endpoint must take that');

  let [read, passed] = [0, 0];
  const account = () => {
    const say = passed > sender.sent ? complain : tell;
    say(`${sender.sent} sent, ${read - passed} filtered, ${passed - sender.sent} not delivered`);
  };
  const stop = new AbortController();
  let signals = 0;
  const onSignal = () => {
    if (++signals === 1) return void later(LAST_WORDS_MILLIS, () => stop.abort());
    // npx passes a terminal's Ctrl-C on, so one key press may arrive twice.
    if (!stop.signal.aborted) return;
    account();
    process.exit();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);

  await readRecords(
    files,
    async (records) => {
      const kept = keep(records);
      read += records.length;
      passed += kept.length;
      await sender.add(kept);
    },
    { patienceMillis: 200, showsProgress: true, stop: stop.signal },
  );
  await sender.close();
  account();
}
