import type { Finding } from '../infer/levelKeys.js';
import { type Level, moreSevere, outranks, rangeName, WARN } from '../levels/severity.js';
import { type Term, termOf } from '../levels/Vocabulary.js';
import { type Source, STRENGTH } from './sources.js';

/** What a record was found to be. */
export interface Reading {
  /** The record's own level, if it shows one. */
  readonly term: Term | undefined;
  /** What it is judged by. Where the evidence leaves a doubt, that is the level that keeps it. */
  readonly level: Level;
  /** Whether that level, or the record's number or text, is WARN or above. */
  readonly isSevere: boolean;
  /** Whether `term` came from the body. */
  readonly isInferred: boolean;
  /** Whether the severity text is a word that is no known level. */
  readonly hasUnknownText: boolean;
}

/** The rule of evidence. It starts from a record's number and text, and weighs the other sources from strong to weak. */
export class Evidence implements Reading {
  // Declared only, so that each is written once: one of these is built for every record.
  declare term: Term | undefined;
  declare isSevere: boolean;
  declare isInferred: boolean;
  declare readonly hasUnknownText: boolean;
  declare private strength: number;
  declare private keptAs: Level | undefined;
  declare private readonly number: Term | undefined;
  declare private readonly unspecified: Level;

  /** `text` is `'unknown'` for a word that is no level. `unspecified` is what a record with no level is judged by. */
  constructor(number: Term | undefined, text: Term | 'unknown' | undefined, namesWin: boolean, unspecified: Level) {
    const name = text === 'unknown' ? undefined : text;
    this.term = number && name ? (namesWin ? refined : spelled)(number, name) : (number ?? name);
    this.isSevere = isSevere(number) || isSevere(name);
    this.isInferred = false;
    this.hasUnknownText = text === 'unknown';
    this.strength = this.term ? STRENGTH.statement : STRENGTH.none;
    this.keptAs = undefined;
    this.number = number;
    this.unspecified = unspecified;
  }

  get level(): Level {
    const own = this.term ?? this.unspecified;
    return this.keptAs ? moreSevere(own, this.keptAs) : own;
  }

  /** Whether the source could change anything. */
  hears(source: Source): boolean {
    if (source.wins || source.strength > this.strength) return true;
    // A header could only speak for keeping the record, and tags that say WARN or above already do.
    return this.isPeer(source) && !(source.kind === 'header' && this.isSevere);
  }

  weigh({ term: found, keptAs }: Finding, source: Source): void {
    const { term } = this;
    if (keptAs) this.keepAs(keptAs);
    if (!found) return;
    if (!term) {
      // A word that we do not know may be an important one, so a hint does not get its record dropped.
      if (this.hasUnknownText && source.strength === STRENGTH.hint) this.keepAs(this.unspecified);
      this.strength = source.strength;
      this.take(found, source);
      return;
    }
    if (this.isPeer(source)) this.keepAs(moreSevere(term, found));
    const finer = source.kind === 'tags' ? this.number : term;
    const offered = finer ? refined(finer, found) : found;
    if (!source.wins || !this.yieldsTo(offered, term, source)) return;
    if (this.hasUnknownText || term.kind === 'unspecified') this.keepAs(term);
    this.take(offered, source);
  }

  /** Notes another level that may be meant. The record is kept if either would keep it. */
  keepAs(level: Level): void {
    this.keptAs = moreSevere(this.keptAs, level);
    this.isSevere ||= isSevere(level);
  }

  /** Whether either may be right: the source is as strong, or it is the record's own tags against its body. */
  private isPeer({ strength, kind, isBody }: Source): boolean {
    return strength === this.strength || (this.isInferred && kind === 'tags' && !isBody);
  }

  /** A source that wins may raise any level, but lower only one under WARN. Tags lower nothing but a bare number. */
  private yieldsTo(offered: Term, term: Term, source: Source): boolean {
    const isTags = source.kind === 'tags';
    if (term.kind === 'unspecified') return !isTags;
    if (outranks(offered, term)) return offered.kind === 'severity' || !this.isSevere;
    if (isTags && term !== this.number) return false;
    return outranks(term, offered) ? !this.isSevere : isTags;
  }

  private take(term: Term, source: Source): void {
    this.term = term;
    this.isInferred = source.isBody;
    this.isSevere ||= isSevere(term);
  }
}

function isSevere(level: Level | undefined): boolean {
  return level !== undefined && level.number >= WARN;
}

/** The stated number, with the word that came beside it. */
function spelled(stated: Term, name: Term): Term {
  return name.number === stated.number && !name.isGuess ? name : termOf(stated, name.word, stated.agreesWith);
}

/** The name's level, unless the stated number is only a finer way to say the same. */
function refined(stated: Term, name: Term): Term {
  return name.agreesWith.includes(rangeName(stated.number)) ? spelled(stated, name) : name;
}
