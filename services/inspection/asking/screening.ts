import 'reflect-metadata';
import { Directive, Field, ObjectType } from 'type-graphql';
import { Answer, readQuestion } from '../../../platform/content/questions';
import { KEY } from '../../../platform/graphql/entity-reference';
import type { Viewer } from '../../../platform/viewer';
import { isPending } from '../judging/action-records';
import { Verdict } from '../judging/judgement.types';
import { Inspection, inspectionOf } from '../log/inspection.types';
import type { ContentServices } from '../pipeline/content-services';
import type { Decider } from '../pipeline/decider';
import type { Inspector } from '../pipeline/inspector';
import type { Queue } from '../pipeline/queue';

@Directive(KEY)
@ObjectType({ simpleResolvers: true, description: 'The answer to a forum that asks before it saves.' })
export class Screening extends Answer {
  @Field(() => Verdict, {
    description: 'BLOCK: do not save it. Otherwise, what submitting it would lead to.',
  })
  verdict!: string;

  @Field(() => [String], {
    description:
      "For the author, as plain text: each refusing conditional's message. Empty unless it is refused.",
  })
  messages!: string[];

  @Field(() => Inspection, {
    nullable: true,
    description: 'The log entry of a refusal, with the actions taken on its author.',
  })
  inspection!: Inspection | null;
}

export class Screener {
  constructor(
    private readonly decider: Decider,
    private readonly contentServices: ContentServices,
    private readonly queue: Queue,
    private readonly inspector: Inspector,
  ) {}

  /** What is refused is never submitted, so its actions are taken now. For all else they wait for the submission. */
  async screen({ forumId }: Viewer, id: string): Promise<Screening> {
    const { submission } = readQuestion(id, forumId);
    const decided = await this.decider.decide(submission);
    const { verdict, messages, actions } = decided;
    if (verdict !== 'BLOCK') return { id, verdict, messages, inspection: null };

    // Only an entity that is acted on need be known: the thread of a refused first post never comes to be.
    const targets = actions.filter(isPending).map(({ targetType }) => targetType);
    const context = Object.fromEntries(
      Object.entries(submission.context).filter(([contentType]) => targets.includes(contentType)),
    );
    await this.contentServices.deliverReports({ ...submission, context });
    await this.queue.addRefusal(submission, await this.decider.toLog(submission, decided));
    const row = await this.inspector.inspectNow(forumId, submission.contentType, submission.id);
    return { id, verdict, messages, inspection: row && inspectionOf(row) };
  }
}
