import { AuditRow } from '../../platform/audit/audit.entity';
import { AuditTrailResolver } from '../../platform/audit/audit-trail.resolver';
import { ContentResolver } from '../../platform/content/content.resolver';
import { EffectLedger } from '../../platform/content/effect-ledger';
import { Outbox } from '../../platform/content/outbox';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import { OutgoingRow } from '../../platform/outgoing/outgoing.entity';
import { PersonalDataResolver } from '../../platform/personal-data/personal-data.resolver';
import { withPlugins } from '../../platform/plugins';
import type { ServiceDefinition } from '../../platform/service';
import { supervisePosts } from './actions/supervisor';
import { countingAssessments } from './assessments/counting.assessment';
import { postAssessment } from './assessments/post.assessment';
import { CreatePosts } from './migrations/1-create-posts';
import { AddReportsAndAddresses } from './migrations/2-add-reports-and-addresses';
import { AddReview } from './migrations/3-add-review';
import { AddOutgoing } from './migrations/4-add-outgoing';
import { LineUpForums } from './migrations/5-line-up-forums';
import { LineUpOutgoing } from './migrations/6-line-up-outgoing';
import { postDeclaration } from './post.declaration';
import { PostEffect, PostRow, RevisionRow } from './post.entity';
import { POST_PERSONAL_DATA } from './post.personal-data';
import { PostResolver } from './reading/post.resolver';
import { ThreadPostsResolver, UserPostsResolver } from './reading/post-lists.resolver';
import { Posts } from './reading/posts';
import { AttentionCounter } from './review/attention';
import { attentionResolver } from './review/attention.resolver';
import { DecideResolver } from './review/decide.resolver';
import { ReviewRow } from './review/review.entity';
import { ReviewResolver } from './review/review.resolver';
import { ReviewQueue } from './review/review-queue';
import { AskResolver } from './submitting/ask.resolver';
import { PostWriter } from './submitting/post-writer';
import { SubmissionRow } from './submitting/submission.entity';
import { SubmitResolver } from './submitting/submit.resolver';

export const postService: ServiceDefinition = {
  name: 'post',
  entities: [PostRow, RevisionRow, SubmissionRow, PostEffect, ReviewRow, AuditRow, OutgoingRow],
  migrations: [CreatePosts, AddReportsAndAddresses, AddReview, AddOutgoing, LineUpForums, LineUpOutgoing],
  create({ database, signals, plugins }) {
    const declaration = withPlugins(postDeclaration, plugins);
    const posts = new Posts(database);
    const actions = new EffectLedger(
      declaration,
      database.getRepository(PostEffect),
      signals,
      supervisePosts(signals),
    );
    const assessments = [postAssessment, ...countingAssessments(database)];
    const outbox = new Outbox(database.getRepository(SubmissionRow));
    const writer = new PostWriter(database, outbox, signals);
    return {
      schema: buildSubgraph({
        resolvers: [
          new PostResolver(posts, actions),
          new UserPostsResolver(posts),
          new ThreadPostsResolver(posts),
          new SubmitResolver(writer, posts),
          new ReviewResolver(new ReviewQueue(database.getRepository(ReviewRow), signals), posts),
          new DecideResolver(writer, posts),
          attentionResolver(new AttentionCounter(database, signals)),
          new AuditTrailResolver(database),
          new PersonalDataResolver(database, POST_PERSONAL_DATA, declaration.name),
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
