import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import { Directive, Field, ID, ObjectType } from 'type-graphql';
import { Actor } from '../actor';
import { ApiError } from '../errors';
import { checkShortText } from '../limits';
import { Role, type Viewer } from '../viewer';
import type { Effect } from './effect.entity';

/** No rule can take it: it is how a note is kept among an entity's effects. */
export const NOTE = 'note';

@Directive('@shareable')
@ObjectType({ simpleResolvers: true, description: 'What a moderator has written down for the others.' })
export class Note {
  @Field(() => ID, { description: "Beadle's id for it." }) id!: string;
  @Field(() => String, { description: 'Plain text.' }) text!: string;
  @Field(() => Actor, { description: 'Who wrote it.' }) author!: Actor;
  @Field(() => Date, { description: 'When.' }) createdAt!: Date;
}

export function checkNote(what: string, text: string): void {
  if (!text.trim()) throw new ApiError('BAD_USER_INPUT', `${what} must not be empty.`);
  checkShortText(what, text);
}

type Subject = Pick<Effect, 'forumId' | 'subjectType' | 'subjectId' | 'boardId'>;

/** An effect on an entity that comes from a person, not from an inspection's actions. */
export function entryOn(subject: Subject, entry: Pick<Effect, 'action' | 'settings'> & Partial<Effect>) {
  const id = entry.id ?? randomUUID();
  const cause = { key: id, inspectionId: id, conditionals: [], actor: null };
  return { id, ...subject, ...cause, targetId: subject.subjectId, createdAt: new Date(), ...entry };
}

export function notesAmong(effects: readonly Effect[], { role }: Viewer): Note[] {
  return effects.flatMap(({ id, action, settings, actor, createdAt }) =>
    action === NOTE && actor && role !== Role.FORUM
      ? { id, text: String(settings.text), author: actor, createdAt }
      : [],
  );
}
