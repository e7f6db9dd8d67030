export const MODEL_NAMES = ['spam', 'toxicity', 'insult', 'profanity', 'identityAttack', 'sexual'] as const;

export type ModelName = (typeof MODEL_NAMES)[number];
