import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import { Arg, Ctx, Directive, Field, ID, ObjectType, Query, Resolver } from 'type-graphql';
import type { TrialRequest } from '../../../platform/content/submission';
import { ADMIN_ONLY, Allow } from '../../../platform/graphql/access';
import { OUTGOING_KEY } from '../../../platform/graphql/entity-reference';
import type { RequestContext } from '../../../platform/viewer';
import { revised, submissionOf } from './post-state';
import { checkPostInput, PostInput } from './post.input';

/** The inspection service resolves every other field. */
@Directive(OUTGOING_KEY)
@ObjectType({ simpleResolvers: true })
class Trial {
  @Directive('@inaccessible')
  @Field(() => ID)
  id!: string;
}

@Resolver()
export class TryResolver {
  @Allow(ADMIN_ONLY)
  @Query(() => Trial, {
    description: 'What a ruleset would make of a post. It stores nothing and does nothing.',
  })
  tryPost(
    @Arg('ruleset', () => String, {
      nullable: true,
      description: 'Its source. By default, the published one.',
    })
    ruleset: string | undefined,
    @Arg('input', () => PostInput, { description: 'The post.' }) input: PostInput,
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
  ): Trial {
    checkPostInput('input', input);
    if (previous) checkPostInput('previous', previous);
    const stamp = { id: randomUUID(), position: null, receivedAt: new Date() };
    const postId = input.id ?? stamp.id;
    const before = previous ? revised(undefined, viewer.forumId, postId, previous, stamp) : undefined;
    const submission = submissionOf({
      ...revised(before, viewer.forumId, postId, input, stamp),
      event: before ? 'update' : 'insert',
      previous: before?.revision,
      input,
      stamp,
    });
    const request: TrialRequest = { submission, ruleset: ruleset ?? null, attributes: attributes ?? [] };
    return { id: JSON.stringify(request) };
  }
}
