import { Anchor, Group, Text } from '@mantine/core';
import { Link } from 'wouter';
import { graphql } from '../api/graphql';
import { useApiQuery } from '../api/hooks';
import { useWhere } from '../api/viewer';
import { MemberLink, memberPath } from '../components/links';
import { NoteList } from '../components/notes';
import { Facts, Section } from '../components/page';
import { Loaded } from '../components/states';
import { PostBriefFragment, PostBriefs } from '../posts/post-briefs';
import { RecordList, recordOf, StandingBadges, standingFacts, StandingFragment } from './standing';

const SHOWN = 3;

const AuthorQuery = graphql(
  `
    query Author($id: ID!) {
      user(id: $id) {
        ...Standing
        posts(first: 6) {
          nodes {
            ...PostBrief
          }
        }
      }
    }
  `,
  [StandingFragment, PostBriefFragment],
);

/** The author's history in brief, beside one of their posts. */
export function AuthorSection({ memberId, postId }: { memberId: string; postId: string }) {
  const where = useWhere();
  return (
    <Loaded query={useApiQuery(AuthorQuery, { id: memberId })}>
      {({ user }) => {
        if (!user)
          return (
            <Text size="sm" c="dimmed">
              Nothing is known of the author yet.
            </Text>
          );
        const record = recordOf(user);
        const others = user.posts.nodes.filter(({ id }) => id !== postId);
        const rest = record.length > SHOWN && (
          <Anchor component={Link} href={memberPath(memberId)} size="xs">
            See all {record.length}
          </Anchor>
        );
        return (
          <>
            <Section title="Author">
              <Group gap="2 8">
                <MemberLink member={user} />
                <StandingBadges member={user} />
              </Group>
              <Facts facts={standingFacts(user)} />
              <NoteList notes={user.notes.slice(-SHOWN)} />
            </Section>
            <Section title="Their record" aside={rest}>
              {record.length > 0 ? (
                <RecordList record={record.slice(0, SHOWN)} />
              ) : (
                <Text size="sm" c="dimmed">
                  No warnings or sanctions{where}.
                </Text>
              )}
            </Section>
            <Section title="Their other posts">
              {others.length > 0 ? (
                <PostBriefs label="Other posts" posts={others} by="board" />
              ) : (
                <Text size="sm" c="dimmed">
                  Beadle has seen no others{where}.
                </Text>
              )}
            </Section>
          </>
        );
      }}
    </Loaded>
  );
}
