import { inferSeverity } from '../infer/inferSeverity.js';
import { ERROR } from '../levels/severity.js';

/** The starts of lines that only occur as part of the record before them. */
const STARTS = [
  // Java, .NET and Python
  /Caused by:|\.\.\. \d+ (?:more|common frames)|--- End of |at [\w$.<>`]+ ?\(/,
  /Traceback \(most recent call last\):|During handling of the above|The above exception was/,
  /(?:[\w$]+(?:\.|::|\\))*[A-Z][\w$]*(?:Exception|Error)(?::| \(| \[|$)/,
  // Go, Rust, Ruby and PHP
  /goroutine \d+ \[|created by \S+( in goroutine \d+)?$|[\w./-]+\.[\w.()*[\]]+\([^()]*\)$|\[signal SIG|stack backtrace:/,
  /\S+:\d+:in [`']/,
  /#\d+ [/{[A-Z]|Stack trace:|\[stacktrace\]|\[previous exception\]/,
  // The end of a printed object
  /"?[}\])][}\]),; ]*$/,
];
const CONTAINER_PREFIX = /^\S+(?:Z|\d\d:\d\d) std(?:out|err) [FP] /;
const CONTINUATION = new RegExp(`^(?:${STARTS.map(({ source }) => source).join('|')})`);
const POSTGRESQL_PART = /\b(?:DETAIL|HINT|STATEMENT|CONTEXT|QUERY|LOCATION): {2}/;
const JAVA_UTIL_HEAD = /^[A-Z][a-z]{2} \d\d?, \d{4} [\d:]{7,8}\s[AP]M \S+(?: \S+)?$/;
const MAX_START_LENGTH = 512;

/** Whether a line belongs to the record that starts with `head` and so far ends with `previous`. */
export function continues(whole: string, head: string, previous: string): boolean {
  const line = withoutPrefix(whole);
  const first = line.charCodeAt(0);
  if (first === 9) return true;
  // Some loggers pad a short level, or a short hour, on the left.
  if (first === 32) return line.startsWith('     ') || head === '{' || !hasOwnHeader(line);
  if (first === 123) return false;
  if (first === 34 && head.startsWith('{') && previous.endsWith(',')) return true;
  if (line.includes(':  ') && POSTGRESQL_PART.test(line)) return head.includes(':  ') && !inferSeverity(line);
  if (first >= 48 && first <= 57) return false;

  const start = line.slice(0, MAX_START_LENGTH);
  if (CONTINUATION.test(start)) return true;
  if (head === previous && /^[A-Z]{4,7}: /.test(start)) return JAVA_UTIL_HEAD.test(withoutPrefix(head));
  // Python ends a traceback with the exception, whatever it is called.
  if (
    /^ {2}(?: {2}\S|File ")/.test(withoutPrefix(previous)) &&
    /^(?:\w+\.)*(?:Exception|[A-Z][a-z]+[A-Z]\w+|\w+\.[A-Z]\w+)(?::|$)/.test(start)
  )
    return true;
  // A bare "Error: ..." states a level, so under a lesser record it is a crash of its own.
  return /^(?:Error|Exception)(?::| \[)/.test(start) && (inferSeverity(head)?.severityNumber ?? 0) >= ERROR;
}

function withoutPrefix(line: string): string {
  return line.charCodeAt(10) === 84 ? line.replace(CONTAINER_PREFIX, '') : line;
}

function hasOwnHeader(line: string): boolean {
  return /^ +(?:[A-Z]{3,5} |[\d[{])/.test(line) && inferSeverity(line) !== undefined;
}
