import { graphql, type ResultOf } from '../api/graphql';
import { PostBriefFragment } from '../posts/post-briefs';
import { StandingFragment } from './standing';

export const MemberQuery = graphql(
  `
    query Member($id: ID!) {
      user(id: $id) {
        ...Standing
        email
        website
        bio
        badges
        metrics {
          name
          value
        }
        criteria {
          name
          gainedAt
          inspectionId
        }
        flags {
          id
          text
          createdAt
          conditionals
        }
      }
    }
  `,
  [StandingFragment],
);

export type Member = NonNullable<ResultOf<typeof MemberQuery>['user']>;

export const MemberPosts = graphql(
  `
    query MemberPosts($id: ID!, $after: String) {
      user(id: $id) {
        posts(first: 10, after: $after) {
          nodes {
            ...PostBrief
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  `,
  [PostBriefFragment],
);
