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
  readonly strength: number;
  /** Whether the options let it win over a level that is as strong or stronger. */
  readonly wins: boolean;
  readonly isBody: boolean;
  readonly isTags: boolean;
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
      mayGuess: mayGuess(record),
      isWhole: true,
      hasMessage: typeof record.body === 'string' && record.body !== '',
    });
  const tagsIn = (fields: Fields | undefined) => {
    let term: Term | undefined;
    for (const key of tagKeys) if (fields?.[key]) term = mostSevereTag(fields[key], vocabulary, term);
    return term && { term };
  };
  const attributes = { isBody: false, wins: false, isTags: false };
  const body = { isBody: true, wins: bodyWins, isTags: false };
  const { key, hint } = STRENGTH;
  return [
    { ...attributes, strength: key, read: ({ record }) => keysIn(record) },
    { ...body, strength: key, read: ({ body }) => body.fields && body },
    { ...attributes, wins: namesWin, isTags: true, strength: hint, read: ({ record }) => tagsIn(record.attributes) },
    { ...body, wins: namesWin, isTags: true, strength: hint, read: ({ body }) => tagsIn(body.fields) },
    { ...body, strength: hint, read: ({ body }) => (body.fields ? undefined : body) },
  ];
}
