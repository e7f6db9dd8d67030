import { MODEL_NAMES, type ModelName } from '../../../models/names';
import { withoutArguments } from '../../../rules/attribute-names';

export const LOCAL = 'local';

export const attributeOf = (model: ModelName) => `${LOCAL}:${model}`;

export function modelOf(attribute: string): ModelName | undefined {
  return MODEL_NAMES.find((model) => attributeOf(model) === withoutArguments(attribute));
}

export const MEANINGS: Record<ModelName, string> = {
  spam: 'advertising, self-promotion or a scam',
  toxicity: 'rude, hostile or vulgar enough to drive people away',
  insult: 'insulting to a person or a group',
  profanity: 'swearing',
  identityAttack: 'hostile to someone for who they are',
  sexual: 'sexual content',
};
