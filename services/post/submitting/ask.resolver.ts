import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import { Arg, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import { OutlookQuestion, pose, ScreeningQuestion, TrialQuestion } from '../../../platform/content/questions';
import type { Submission } from '../../../platform/content/submission';
import { ADMIN_ONLY, Allow, FORUM_OR_ADMIN } from '../../../platform/graphql/access';
import type { RequestContext, Viewer } from '../../../platform/viewer';
import type { Posts } from '../reading/posts';
import { checkPostInput, PostingInput, PostInput } from './post.input';
import { eventBetween, type PostState, revised, submissionOf } from './post-state';

const THE_POST = { description: 'The post.' };

const unstored = () => ({ id: randomUUID(), position: null, receivedAt: new Date() });

/** Questions about posts that are not stored. The inspection service answers them. */
@Resolver()
export class AskResolver {
  constructor(private readonly posts: Posts) {}

  @Allow(ADMIN_ONLY)
  @Query(() => TrialQuestion, {
    description: 'What a ruleset would make of a post. It stores nothing and does nothing.',
  })
  tryPost(
    @Arg('ruleset', () => String, {
      nullable: true,
      description: 'Its source. By default, the published one.',
    })
    ruleset: string | undefined,
    @Arg('input', () => PostInput, THE_POST) input: PostInput,
    @Arg('previous', () => PostInput, {
      nullable: true,
      description: 'The post before an edit. Makes the event `update`.',
    })
    previous: PostInput | undefined,
    @Arg('attributes', () => [String], {
      nullable: true,
      description: 'Attributes to measure, whether or not a rule uses them.',
    })
    attributes: string[] | undefined,
    @Ctx() { viewer }: RequestContext,
  ): object {
    if (previous) checkPostInput('previous', previous);
    const before = previous
      ? revised(undefined, viewer.forumId, input.id ?? randomUUID(), previous, unstored())
      : undefined;
    return pose({ submission: asIfSubmitted(viewer, input, before), ruleset, attributes });
  }

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => ScreeningQuestion, {
    description:
      'Ask before saving a post or an edit. A refusal (BLOCK) is logged, and its actions on the author are taken. ' +
      'Any other verdict stores and does nothing: save the post, then call `submitPost`.',
  })
  async screenPost(
    @Arg('input', () => PostInput, THE_POST) input: PostInput,
    @Ctx() context: RequestContext,
  ): Promise<object> {
    const before = input.id ? await this.posts.state(context, input.id) : undefined;
    return pose({
      submission: {
        ...asIfSubmitted(context.viewer, input, before),
        screening: true,
        storedBoardId: before?.post.boardId,
      },
    });
  }

  @Allow(FORUM_OR_ADMIN)
  @Query(() => OutlookQuestion, { description: 'What will become of a post that is yet to be written.' })
  postingOutlook(
    @Arg('input', () => PostingInput, { description: 'Who would post, and where.' }) input: PostingInput,
    @Ctx() { viewer }: RequestContext,
  ): object {
    return pose({ submission: asIfSubmitted(viewer, { ...input, content: '' }, undefined) });
  }
}

function asIfSubmitted({ forumId }: Viewer, input: PostInput, before: PostState | undefined): Submission {
  checkPostInput('input', input);
  const stamp = unstored();
  const after = revised(before, forumId, before?.post.id ?? input.id ?? stamp.id, input, stamp);
  const submission = submissionOf({
    ...after,
    event: before ? 'update' : 'insert',
    previous: before?.revision,
    input,
    stamp,
  });
  const stillApproved =
    !!before &&
    before.post.approvedRevision >= before.post.revision &&
    eventBetween(before, after) !== 'update';
  return { ...submission, approved: stillApproved };
}
