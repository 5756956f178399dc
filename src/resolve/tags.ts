import { outranks } from '../levels/severity.js';
import type { Term, Vocabulary } from '../levels/Vocabulary.js';
import { isTable } from '../support/checks.js';

export const TAG_KEYS = ['tags'];

/** The most severe of `best` and the levels in an array, a comma-separated string or hapi's `{ tag: true }`. */
export function mostSevereTag(tags: unknown, vocabulary: Vocabulary, best?: Term): Term | undefined {
  const list = Array.isArray(tags) ? tags : listOf(tags);
  for (let index = 0; index < list.length; index++) {
    const tag = list[index];
    const term = typeof tag === 'string' ? vocabulary.name(tag) : undefined;
    if (term?.countsAsTag && (!best || beats(term, best))) best = term;
  }
  return best;
}

function listOf(tags: unknown): readonly unknown[] {
  if (typeof tags === 'string') return tags.split(',');
  return isTable(tags) ? Object.keys(tags).filter((tag) => tags[tag]) : [];
}

/** Between equals the spelling decides, so that the order of tags never shows in the result. */
function beats(term: Term, other: Term): boolean {
  return outranks(term, other) || (!outranks(other, term) && (term.word ?? '') < (other.word ?? ''));
}
