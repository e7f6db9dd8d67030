import { ContentResolver } from '../../platform/content/content.resolver';
import { EffectLedger } from '../../platform/content/effect-ledger';
import { Outbox } from '../../platform/content/outbox';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import { withPlugins } from '../../platform/plugins';
import type { ServiceDefinition } from '../../platform/service';
import { supervisePosts } from './actions/supervisor';
import { countingAssessments } from './assessments/counting.assessment';
import { postAssessment } from './assessments/post.assessment';
import { CreatePosts } from './migrations/1-create-posts';
import { AddReportsAndAddresses } from './migrations/2-add-reports-and-addresses';
import { postDeclaration } from './post.declaration';
import { PostEffect, PostRow, RevisionRow } from './post.entity';
import { ThreadPostsResolver, UserPostsResolver } from './reading/post-lists.resolver';
import { PostResolver } from './reading/post.resolver';
import { Posts } from './reading/posts';

import { PostWriter } from './submitting/post-writer';
import { SubmissionRow } from './submitting/submission.entity';
import { SubmitResolver } from './submitting/submit.resolver';
import { AskResolver } from './submitting/ask.resolver';

export const postService: ServiceDefinition = {
  name: 'post',
  entities: [PostRow, RevisionRow, SubmissionRow, PostEffect],
  migrations: [CreatePosts, AddReportsAndAddresses],
  create({ database, signals, plugins }) {
    const declaration = withPlugins(postDeclaration, plugins);
    const posts = new Posts(database);
    const actions = new EffectLedger(declaration, database.getRepository(PostEffect), supervisePosts);
    const assessments = [postAssessment, ...countingAssessments(database)];
    const outbox = new Outbox(database.getRepository(SubmissionRow));
    return {
      schema: buildSubgraph({
        resolvers: [
          new PostResolver(posts, actions),
          new UserPostsResolver(posts),
          new ThreadPostsResolver(posts),
          new SubmitResolver(new PostWriter(database, outbox, signals), posts),
          new AskResolver(posts),
          new ContentResolver({ declaration, assessments, actions, outbox }),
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
