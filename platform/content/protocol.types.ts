import 'reflect-metadata';
import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { Share } from '../../rules/decision';
import type { ActionSettings } from '../../rules/vocabulary';
import type { Actor } from '../actor';
import type { JsonObject } from '../collections';
import { Json } from '../graphql/scalars';
import type { Cause, Submission } from './submission';

// What the inspection service sends to content services. None of it is in the supergraph.

// Every post causes several of the first two. They travel as JSON, which spares checking and copying each field.

/** Facts that a forum reported about an entity. */
export interface FactReport {
  forumId: string;
  entityId: string;
  receivedAt: string;
  facts: JsonObject;
}

/** Asks for attributes of one entity, for the inspection of one event. */
export interface MeasureRequest {
  entityId: string;
  attributes: string[];
  submission: Omit<Submission, 'content' | 'previous'>;
}

@InputType({ description: 'Asks for one action on one entity, and says why.' })
export class ActionRequest {
  @Field(() => ID) forumId!: string;
  @Field(() => ID) targetId!: string;
  @Field(() => String) action!: string;
  @Field(() => Json) settings!: ActionSettings;
  @Field(() => String, { description: 'A repeat with the same key changes nothing.' }) key!: string;
  @Field(() => ID) inspectionId!: string;
  @Field(() => [String]) conditionals!: string[];
  @Field(() => String) subjectType!: string;
  @Field(() => ID) subjectId!: string;
  @Field(() => Int) subjectRevision!: number;
  @Field(() => ID, { nullable: true }) boardId!: string | null;
  @Field(() => String, {
    nullable: true,
    description: 'Stands for the text and the action, for an action on the context.',
  })
  fingerprint!: string | null;
  @Field(() => Boolean, { description: 'The text was refused before the forum saved it.' }) refusal!: boolean;
  @Field(() => [String], {
    nullable: true,
    description: 'Set if a lost criterion takes back what it gave: the conditionals whose effects stay.',
  })
  sparing?: string[] | null;
  @Field(() => Json, { nullable: true, description: 'What each conditional asked for, if they differ.' })
  shares?: Share[] | null;
  @Field(() => Json, { nullable: true, description: 'The person who asked for it, if one did.' })
  actor?: Actor | null;
  @Field(() => Int, {
    nullable: true,
    description: 'It is skipped if a person undid the same for this revision of the subject, or a later one.',
  })
  unlessUndoneSince?: number | null;
}

@InputType({ description: 'Asks for some causes of one effect to be taken back.' })
export class UndoRequest {
  @Field(() => ID) forumId!: string;
  @Field(() => ID) targetId!: string;
  @Field(() => String, { description: 'That of the request for the action.' }) key!: string;
  @Field(() => [String]) conditionals!: string[];
  @Field(() => ID, { description: 'A repeat with the same id changes nothing.' }) undoId!: string;
  @Field(() => Json, { nullable: true, description: 'What else the same undo takes back.' })
  scope?: { conditional: string; since: string; until: string } | null;
}

@ObjectType({ simpleResolvers: true, description: 'What came of taking causes back.' })
export class UndoResult {
  @Field(() => String) outcome!: 'LIFTED' | 'STANDS' | 'ALREADY_ENDED';
  @Field(() => String, { nullable: true }) note!: string | null;
}

@InputType({ description: 'An event that Beadle itself has brought about for an entity.' })
export class RaisedEvent {
  @Field(() => ID) forumId!: string;
  @Field(() => ID) entityId!: string;
  @Field(() => String) event!: string;
  @Field(() => String) idempotencyKey!: string;
  @Field(() => Json) cause!: Cause;
}

@ObjectType({ simpleResolvers: true, description: 'What came of an action.' })
export class ActionResult {
  @Field(() => String, { description: 'APPLIED, SKIPPED or FAILED. After THREW or POSTPONED, ask again.' })
  state!: 'APPLIED' | 'SKIPPED' | 'FAILED' | 'THREW' | 'POSTPONED';
  @Field(() => String, { nullable: true, description: 'Why it was not applied.' }) note!: string | null;
  @Field(() => Json, {
    nullable: true,
    description: 'The effect that was there already, and the conditionals that have become causes of it.',
  })
  joined?: { key: string; conditionals: string[] } | null;
}
