export const MODEL_NAMES = [
  'spam',
  'toxicity',
  'insult',
  'profanity',
  'threat',
  'identityAttack',
  'sexual',
] as const;

export type ModelName = (typeof MODEL_NAMES)[number];
