import { type BodyFinding, readBody } from '../infer/inferSeverity.js';
import { type Dialect, type Fields, type Finding, hasException, levelInFields } from '../infer/levelKeys.js';
import type { Term } from '../levels/Vocabulary.js';
import type { Written } from '../sdk/records.js';
import { mostSevereTag } from './tags.js';

/** How one configuration reads records. */
export interface Rules extends Dialect {
  readonly tagKeys: readonly string[];
  /** Whether the text and tags win over the number. */
  readonly namesWin: boolean;
  readonly infer: boolean | 'always';
}

/** How strong a source's evidence is. */
export const STRENGTH = { none: 0, hint: 1, key: 2, statement: 3 } as const;

/** A place, other than its number and text, in which a record may show its level. */
export interface Source {
  readonly kind: 'keys' | 'tags' | 'header';
  readonly strength: number;
  /** Whether the options let it win over a level that is as strong or stronger. */
  readonly wins: boolean;
  readonly isBody: boolean;
  readonly read: (clues: Clues) => Finding | undefined;
}

/** One record, whose body is read once at most. */
export class Clues {
  readonly record: Written;
  readonly #rules: Rules;
  #body: BodyFinding | undefined;

  constructor(record: Written, rules: Rules) {
    this.record = record;
    this.#rules = rules;
  }

  /** Those of a structured body. Text with no brace has none, and need not be read for them. */
  get fields(): Fields | undefined {
    const { body } = this.record;
    return typeof body === 'string' && !body.includes('{') ? undefined : this.body.fields;
  }

  get body(): BodyFinding {
    this.#body ??= this.#rules.infer ? readBody(this.record.body, this.#rules, mayGuess(this.record)) : {};
    return this.#body;
  }
}

/** An event's `level` is its data, and a wrong guess about an exception costs too much. */
export function mayGuess({ eventName, attributes }: Written): boolean {
  return !eventName && !hasException(attributes);
}

/** The sources, from strong to weak. */
export function sourcesFor(rules: Rules): Source[] {
  const { vocabulary, tagKeys, namesWin } = rules;
  const bodyWins = rules.infer === 'always';
  const keysIn = (record: Written) =>
    levelInFields(record.attributes, rules, {
      mayGuess: !record.eventName,
      isWhole: true,
      hasMessage: typeof record.body === 'string' && record.body !== '',
    });
  const tagsIn = (fields: Fields | undefined) => {
    let term: Term | undefined;
    for (const key of tagKeys) if (fields?.[key]) term = mostSevereTag(fields[key], vocabulary, term);
    return term && { term };
  };
  const { key, hint } = STRENGTH;
  return [
    { kind: 'keys', strength: key, isBody: false, wins: false, read: ({ record }) => keysIn(record) },
    { kind: 'keys', strength: key, isBody: true, wins: bodyWins, read: (clues) => clues.fields && clues.body },
    { kind: 'tags', strength: hint, isBody: false, wins: namesWin, read: ({ record }) => tagsIn(record.attributes) },
    { kind: 'tags', strength: hint, isBody: true, wins: namesWin, read: ({ fields }) => tagsIn(fields) },
    {
      kind: 'header',
      strength: hint,
      isBody: true,
      wins: bodyWins,
      read: (clues) => (clues.fields ? undefined : clues.body),
    },
  ];
}
