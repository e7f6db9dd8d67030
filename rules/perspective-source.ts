import type { AttributeSpec, Vocabulary } from './vocabulary';

/** Each is the name of the assessment that then serves `perspective:*`. */
export const PERSPECTIVE_SOURCES = ['local', 'perspective', 'openAi'] as const;
export type PerspectiveSource = (typeof PERSPECTIVE_SOURCES)[number];

export const DEFAULT_PERSPECTIVE_SOURCE: PerspectiveSource = 'local';

const PREFIX = 'perspective:';

/** Only where the other source measures the same thing. A near miss would act on the wrong posts. */
export const STAND_INS: Record<
  Exclude<PerspectiveSource, 'perspective'>,
  { title: string; attributes: Partial<Record<string, string>> }
> = {
  local: {
    title: 'the local models',
    attributes: {
      TOXICITY: 'toxicity',
      INSULT: 'insult',
      PROFANITY: 'profanity',
      OBSCENE: 'profanity',
      IDENTITY_ATTACK: 'identityAttack',
      SEXUALLY_EXPLICIT: 'sexual',
      SPAM: 'spam',
    },
  },
  openAi: {
    title: 'an OpenAI-compatible endpoint',
    attributes: {
      TOXICITY: 'abuse',
      INSULT: 'harassment',
      THREAT: 'threatening',
      IDENTITY_ATTACK: 'hate',
      SEXUALLY_EXPLICIT: 'sexual',
    },
  },
};

/** Makes each `perspective:*` another name of its stand-in, so that its cost, its log and its backtests are the real source's. */
export function withPerspectiveFrom(source: PerspectiveSource, vocabulary: Vocabulary): Vocabulary {
  if (source === 'perspective') return vocabulary;
  const { title, attributes } = STAND_INS[source];

  function served(spec: AttributeSpec): AttributeSpec {
    const standIn = `${source}:${attributes[spec.name.slice(PREFIX.length)]}`;
    const real = vocabulary.attributes.find(({ name }) => name === standIn);
    return real
      ? { ...real, parameters: spec.parameters, aliases: [], standsInFor: spec.name }
      : { ...spec, unserved: `It has no equivalent in ${title}.` };
  }
  return {
    ...vocabulary,
    attributes: vocabulary.attributes.map((spec) => (spec.name.startsWith(PREFIX) ? served(spec) : spec)),
  };
}
