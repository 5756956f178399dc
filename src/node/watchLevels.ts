import { readFileSync, type Stats, statSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isLevelSwitch, type LevelSwitch } from '../filter/LevelSwitch.js';
import { invalid, reasonOf } from '../support/checks.js';
import { warnOperator } from '../support/diagnostics.js';
import { later } from '../support/timer.js';
import { decodeFile } from './encoding.js';
import { LevelsFileError, readLevelsFile } from './levelsFile.js';

const POLL_MILLIS = 250;
const MAX_FILE_BYTES = 1024 * 1024;

export interface LevelsWatcher {
  /** Stops following the file. The switch keeps its minimum. */
  close(): void;
}

/**
 * Sets the switch from a JSON file, now and whenever the file changes. A file that is missing or broken leaves the
 * switch as it is, with one warning. It does not keep the process alive.
 *
 * @throws TypeError for a wrong argument, and never for the file.
 */
export function watchLevels(path: string | URL, levelSwitch: LevelSwitch): LevelsWatcher {
  if (!(path instanceof URL) && (typeof path !== 'string' || path === '')) throw invalid('path', path, "a file's path");
  if (!isLevelSwitch(levelSwitch)) throw invalid('levelSwitch', levelSwitch, 'a LevelSwitch');
  const file = path instanceof URL ? fileURLToPath(path) : resolve(path);
  const follower = new FileFollower(file, levelSwitch);

  let first: Buffer | Error;
  try {
    first = problemWith(statSync(file)) ?? readFileSync(file);
  } catch (error) {
    first = error as Error;
  }
  follower.take(first);

  // Polled by path, because change events get lost across renames, symlink swaps and network mounts.
  let isClosed = false;
  const poll = async () => {
    const content = await stat(file)
      .then<Buffer | Error>((stats) => problemWith(stats) ?? readFile(file))
      .catch((error: Error) => error);
    if (isClosed) return;
    cancel = later(POLL_MILLIS, poll);
    follower.take(content);
  };
  let cancel = later(POLL_MILLIS, poll);
  return {
    close() {
      isClosed = true;
      cancel();
    },
  };
}

function problemWith(stats: Stats): Error | undefined {
  if (!stats.isFile()) return new Error('it is not a file');
  return stats.size > MAX_FILE_BYTES ? new Error('it is larger than 1 MiB') : undefined;
}

/** Puts each new content of a file into force, or says once why it cannot. */
class FileFollower {
  readonly #file: string;
  readonly #switch: LevelSwitch;
  #applied: Buffer | undefined;
  #directives: string | undefined;
  #lastProblem: string | undefined;
  #warned: string | undefined;
  #isFirstRead = true;

  constructor(file: string, levelSwitch: LevelSwitch) {
    this.#file = file;
    this.#switch = levelSwitch;
  }

  take(content: Buffer | Error): void {
    const problem = Buffer.isBuffer(content) ? this.#apply(content) : `${this.#file}: ${reasonOf(content)}`;
    // A file in the middle of being saved is no fault, so a later problem has to show twice.
    const isSettled = this.#isFirstRead || problem === this.#lastProblem;
    if (problem !== undefined && isSettled && problem !== this.#warned)
      warnOperator(`${problem}. Keeping the current levels.`);
    if (isSettled || problem === undefined) this.#warned = problem;
    this.#lastProblem = problem;
    this.#isFirstRead = false;
  }

  /** Returns what is wrong, if anything is. A refused file is tried again: a processor may since know its levels. */
  #apply(content: Buffer): string | undefined {
    if (this.#applied?.equals(content)) return undefined;
    const text = decodeFile(content);
    try {
      this.#set(text);
      this.#applied = content;
      return undefined;
    } catch (error) {
      const lines = text.slice(0, error instanceof LevelsFileError ? error.offset : 0).split(/\r\n?|\n/);
      return `${this.#file}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}: ${reasonOf(error)}`;
    }
  }

  #set(text: string): void {
    const settings = readLevelsFile(text);
    const directives = settings.map(({ directive }) => directive).join(',');
    // An edit elsewhere in the file must not end a `set` with `forMillis`.
    if (directives === this.#directives) return;
    for (const { directive, offset } of settings) {
      try {
        this.#switch.check(directive);
      } catch (error) {
        throw new LevelsFileError(reasonOf(error), offset);
      }
    }
    this.#switch.set(directives);
    this.#directives = directives;
  }
}
