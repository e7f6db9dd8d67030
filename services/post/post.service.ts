import { ContentResolver } from '../../platform/content/content.resolver';
import { EffectLedger } from '../../platform/content/effect-ledger';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import type { ServiceDefinition } from '../../platform/service';
import { supervisePosts } from './actions/supervisor';
import { activityAssessment } from './assessments/activity.assessment';
import { postAssessment } from './assessments/post.assessment';
import { CreatePosts } from './migrations/1-create-posts';
import { postDeclaration } from './post.declaration';
import { PostEffect, PostRow, RevisionRow } from './post.entity';
import { ThreadPostsResolver, UserPostsResolver } from './reading/post-lists.resolver';
import { PostResolver } from './reading/post.resolver';
import { Posts } from './reading/posts';
import { Outbox } from './submitting/outbox';
import { PostWriter } from './submitting/post-writer';
import { SubmissionRow } from './submitting/submission.entity';
import { SubmitResolver } from './submitting/submit.resolver';
import { TryResolver } from './submitting/try.resolver';

export const postService: ServiceDefinition = {
  name: 'post',
  entities: [PostRow, RevisionRow, SubmissionRow, PostEffect],
  migrations: [CreatePosts],
  create({ database, signals }) {
    const posts = new Posts(database);
    const actions = new EffectLedger(postDeclaration, database.getRepository(PostEffect), supervisePosts);
    const assessments = [postAssessment, activityAssessment(database)];
    const outbox = new Outbox(database.getRepository(SubmissionRow));
    return {
      schema: buildSubgraph({
        resolvers: [
          new PostResolver(posts, actions),
          new UserPostsResolver(posts),
          new ThreadPostsResolver(posts),
          new SubmitResolver(new PostWriter(database, signals), posts),
          new TryResolver(),
          new ContentResolver({ declaration: postDeclaration, assessments, actions, outbox }),
        ],
        references: {
          Post: (context, id) => posts.reference(context, id),
          User: (_, id) => ({ id }),
          Thread: (_, id) => ({ id }),
        },
      }),
    };
  },
};
