// Made-up logs for the benchmarks, the same on every run.

/** A small seeded generator of numbers from 0 to 1. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

const LEVELS = ['DEBUG', 'DEBUG', 'DEBUG', 'INFO', 'INFO', 'INFO', 'INFO', 'INFO', 'WARN', 'ERROR'];
const PINO = { DEBUG: 20, INFO: 30, WARN: 40, ERROR: 50 };

/** Returns a function that makes the next record's parts. */
export function recordMaker(seed = 1) {
  const random = seeded(seed);
  const upTo = (limit) => Math.floor(random() * limit);
  const messages = [
    () => `GET /api/orders/${upTo(1e5)} returned 200 in ${upTo(400)}ms`,
    () => `User user${upTo(900) + 100} logged in from 10.0.${upTo(255)}.${upTo(255)}`,
    () => `cache lookup key=cart:${upTo(1e6)} hit=${random() < 0.8} size=${upTo(9000)}`,
    () => `Reserved ${upTo(9) + 1} items for order ${upTo(1e7)} in warehouse ${upTo(40)}`,
    () => 'connection pool is at its limit, waiting for a free connection',
  ];
  let millis = Date.UTC(2026, 2, 4, 9);
  return () => {
    millis += upTo(50);
    return { millis, level: LEVELS[upTo(LEVELS.length)], message: messages[upTo(messages.length)]() };
  };
}

const iso = (millis) => new Date(millis).toISOString();

export const TEXT_LAYOUTS = [
  ({ millis, level, message }) =>
    `${iso(millis).slice(0, -1).replace('T', ' ')} ${level} [worker-3] shop.Cart - ${message}`,
  ({ millis, level, message }) => `${level[0]}, [${iso(millis).slice(0, -1)} #811] ${level} -- : ${message}`,
  ({ millis, level, message }) => `[${iso(millis)}] [${level.toLowerCase()}] ${message}`,
  ({ millis, message }) => `Mar  4 ${iso(millis).slice(11, 19)} web-1 shop[811]: ${message}`,
];
export const asJson = ({ millis, level, message }) =>
  JSON.stringify({ level: PINO[level], time: millis, pid: 811, hostname: 'web-1', msg: message });
export const asLogfmt = ({ millis, level, message }) =>
  `time=${iso(millis)} level=${level.toLowerCase()} msg="${message}"`;

/** What log services put around a line, by their names. `index` spreads the lines over a few services. */
export const WRAPPERS = {
  CRI: (line, { millis }) => `${iso(millis).slice(0, -1)}000000Z stdout F ${line}`,
  Docker: (line, { millis }) => JSON.stringify({ log: `${line}\n`, stream: 'stdout', time: iso(millis) }),
  compose: (line, _, index) => `shop-${index % 7}  | ${line}`,
  syslog: (line, { millis }, index) => `<14>Mar  4 ${iso(millis).slice(11, 19)} web-1 shop[${index % 7}]: ${line}`,
  journald: (line, { millis }, index) =>
    JSON.stringify({
      __REALTIME_TIMESTAMP: `${millis}000`,
      PRIORITY: '6',
      _TRANSPORT: 'stdout',
      _HOSTNAME: 'web-1',
      _PID: `${index % 7}`,
      SYSLOG_IDENTIFIER: 'shop',
      MESSAGE: line,
    }),
};
