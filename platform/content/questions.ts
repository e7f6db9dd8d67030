import 'reflect-metadata';
import { type ClassType, Directive, Field, ID, ObjectType } from 'type-graphql';
import { OUTGOING_KEY } from '../graphql/entity-reference';
import type { Submission } from './submission';

// A content service knows how to read its input, and the inspection service how to judge it. For what is
// never stored, the first returns an entity whose hidden key is the whole question, and the second resolves it.

export interface Question {
  submission: Submission;
  /** For a trial. */
  ruleset?: string | null;
  attributes?: string[];
}

/** An entity whose hidden key is the question. */
@ObjectType({ simpleResolvers: true })
export class Answer {
  @Directive('@inaccessible')
  @Field(() => ID)
  id!: string;
}

function questionType(typeName: string): ClassType<{ id: string }> {
  @Directive(OUTGOING_KEY)
  @ObjectType(typeName, { simpleResolvers: true })
  class Unanswered extends Answer {}
  return Unanswered;
}

export const TrialQuestion = questionType('Trial');
export const ScreeningQuestion = questionType('Screening');
export const OutlookQuestion = questionType('PostingOutlook');

export function pose(question: Question): { id: string } {
  return { id: JSON.stringify(question) };
}

export function readQuestion(id: string, forumId: string): Question {
  const question = JSON.parse(id) as Question;
  return { ...question, submission: { ...question.submission, forumId } };
}
