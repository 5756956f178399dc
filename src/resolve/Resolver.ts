import { isSeverityNumber, rangeName } from '../levels/severity.js';
import { numberTerm, type Term, termOf, type Vocabulary } from '../levels/Vocabulary.js';
import type { LogRecord } from '../support/sdk.js';
import { ATTR_INFERRED, sourceText } from './Stamper.js';
import { mostSevereTag } from './tags.js';

type Attributes = LogRecord['attributes'];

export const TAG_KEYS = ['tags'];

export interface ResolverOptions {
  vocabulary: Vocabulary;
  precedence: 'number' | 'name';
  levelKeys: readonly string[];
  tagKeys: readonly string[];
}

/** Finds the level that a record states in its number, text, level attribute or tags. It changes nothing. */
export class Resolver {
  readonly vocabulary: Vocabulary;
  readonly namesWin: boolean;
  readonly #levelKeys: ReadonlyMap<string, number>;
  /** A bit for the length of each level key, which rules most attributes out without a look-up. */
  readonly #keyLengths: number;
  readonly #tagKeys: readonly string[];

  constructor({ vocabulary, precedence, levelKeys, tagKeys }: ResolverOptions) {
    this.vocabulary = vocabulary;
    this.namesWin = precedence === 'name';
    this.#levelKeys = new Map(levelKeys.map((key, order) => [key, order]));
    this.#keyLengths = levelKeys.reduce((bits, key) => bits | (1 << key.length), 0);
    this.#tagKeys = tagKeys;
  }

  resolve(record: LogRecord): Term | undefined {
    const stated = this.#fromNumber(record.severityNumber);
    const text = this.vocabulary.value(sourceText(record, this.vocabulary));
    const { attributes } = record;
    if (!stated && !text) return this.inAttributes(attributes);
    if (!stated) return this.namesWin ? this.#fromTags(attributes, text) : text;
    // A word found in the body may be from a format's own alphabet, so it is not looked up a second time.
    if (!this.namesWin || attributes[ATTR_INFERRED] === true) return text ? spelled(stated, text) : stated;
    return this.#byName(stated, text, attributes);
  }

  /** The most severe of the text and the tags, in place of the stated number. */
  #byName(stated: Term, text: Term | undefined, attributes: Attributes): Term {
    const tag = this.#fromTags(attributes);
    // If an earlier processor took the number from the text or a level attribute, that beats the same tags again.
    const named = text ?? (tag && this.#fromAttribute(attributes));
    if (named?.number === stated.number && (!tag || named.weight >= Math.min(tag.weight, tag.threshold))) return named;
    return moreSevere(reconcile(stated, text), reconcile(stated, tag)) ?? stated;
  }

  /** The level of a record that has no number and no known text. */
  inAttributes(attributes: Attributes): Term | undefined {
    const named = this.#fromAttribute(attributes);
    return named && !this.namesWin ? named : this.#fromTags(attributes, named);
  }

  #fromNumber(number: unknown): Term | undefined {
    if (isSeverityNumber(number)) return numberTerm(number);
    // 0 is the data model's own "unspecified", whatever it means on the scale.
    const term = number ? this.vocabulary.value(number) : undefined;
    return term?.number ? term : undefined;
  }

  #fromAttribute(attributes: Attributes): Term | undefined {
    let found: Term | undefined;
    let foundOrder = Number.POSITIVE_INFINITY;
    // Walking a record's few keys is cheaper than asking it for each of ours in vain.
    for (const key in attributes) {
      const order = this.#keyLengths & (1 << key.length) ? this.#levelKeys.get(key) : undefined;
      const term = order !== undefined && order < foundOrder && this.vocabulary.value(attributes[key]);
      if (!term) continue;
      found = term;
      foundOrder = order;
    }
    return found;
  }

  /** The most severe tag, if it is above `named`. */
  #fromTags(attributes: Attributes, named?: Term): Term | undefined {
    let best: Term | undefined;
    for (let index = 0; index < this.#tagKeys.length; index++) {
      const tags = attributes[this.#tagKeys[index] as string];
      if (tags) best = mostSevereTag(tags, this.vocabulary, best);
    }
    return named ? moreSevere(named, best) : best;
  }
}

/** The stated number, with the word that came beside it. */
function spelled(stated: Term, name: Term): Term {
  return name.number === stated.number ? name : termOf(stated, name.word, stated.agreesWith);
}

/** The name's level, unless the stated number is only a finer way to say the same. */
export function reconcile(stated: Term, name: Term | undefined): Term | undefined {
  return name?.agreesWith.includes(rangeName(stated.number)) ? spelled(stated, name) : name;
}

function moreSevere(first: Term | undefined, second: Term | undefined): Term | undefined {
  return first && second && second.weight > first.weight ? second : (first ?? second);
}
