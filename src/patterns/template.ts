import { roleOf } from '../infer/words.js';
import { type Form, type Gap, isSlot, type Token } from './form.js';
import { SIZE_UNIT, TIME_UNIT } from './kinds.js';

export interface Template {
  readonly id: string;
  readonly text: string;
  /** The slots' names, in order. */
  readonly names: readonly string[];
}

const MAX_NAME_LENGTH = 40;

/** Writes a form out, with a name of its own for each slot: the next of `savedNames`, or a new one. */
export function templateOf(form: Form, savedNames: readonly string[] = []): Template {
  const names = new Set<string>();
  let text = '';
  form.gaps.forEach((gap, place) => {
    gap.forEach((token, index) => {
      if (token.spaced) text += ' ';
      if (!isSlot(token)) {
        text += token.text;
        return;
      }
      const base = savedNames[names.size] ?? nameOf(gap, index, form.words[place - 1]?.text ?? '');
      let name = base;
      for (let suffix = 2; names.has(name); suffix++) name = `${base}_${suffix}`;
      names.add(name);
      text += `<${name}>`;
    });
    const word = form.words[place];
    if (word) text += word.spaced ? ` ${word.text}` : word.text;
  });
  text = text.trimStart();
  return { id: hash(text), text, names: [...names] };
}

/** A slot is named after its key, else its kind, else the word before it. */
function nameOf(gap: Gap, index: number, wordBefore: string): string {
  const { kind = 'value' } = gap[index] as Token;
  const isFirst = gap.findIndex(isSlot) === index;
  const word = isFirst ? safeName(wordBefore) : '';
  const glue = gap
    .slice(0, index)
    .map(({ text }) => text)
    .join('');
  if (word && /^["']?[=:]/.test(glue)) return word;
  if (kind !== 'value' && kind !== 'number' && kind !== 'boolean') return kind;

  const unit = gap[index + 1]?.text ?? '';
  if (TIME_UNIT.test(unit)) return 'duration';
  if (SIZE_UNIT.test(unit)) return 'size';
  const before = gap[index - 2]?.kind;
  if (gap[index - 1]?.text === ':' && (before === 'ip_address' || before === 'host')) return 'port';
  return word && !/[,.;]/.test(glue) && roleOf(word) !== 'prose' ? word.toLowerCase() : kind;
}

/** ASCII letters, digits and `_`, starting with a letter, so that no backend nests or refuses the key. */
function safeName(word: string): string {
  if (/[^\x20-\x7e]/.test(word)) return '';
  return word
    .slice(-MAX_NAME_LENGTH)
    .replace(/\W/g, '_')
    .replace(/^[^A-Za-z]+|_+$/g, '');
}

/** Two 32-bit multiplicative hashes, as 16 hexadecimal digits. Users store these ids, so this must never change. */
function hash(text: string): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ code, 0x85ebca6b);
    high ^= high >>> 15;
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
