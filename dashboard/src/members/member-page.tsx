import { Group, Text } from '@mantine/core';
import { UserX } from 'lucide-react';
import { useApiQuery, usePages } from '../api/hooks';
import { refresher } from '../api/live';
import { useViewer, useWhere } from '../api/viewer';
import { revealControls } from '../components/format';
import { Inline } from '../components/forum-text';
import { nameOf } from '../components/links';
import { Notes } from '../components/notes';
import { Columns, Page, Section } from '../components/page';
import { RelativeTime } from '../components/relative-time';
import { Entry, Rows } from '../components/rows';
import { EmptyState, Loaded, LoadMore } from '../components/states';
import { useDraft } from '../components/use-draft';
import { DeliveriesSection } from '../deliveries/deliveries-section';
import { RecentInspections } from '../log/recent-inspections';
import { PostBriefs } from '../posts/post-briefs';
import { useEntityChanges } from '../posts/post-query';
import { MemberProfile } from './member-profile';
import { type Member, MemberPosts, MemberQuery } from './member-query';
import { MemberSanctions } from './member-sanctions';
import { RecordList, recordOf, StandingBadges } from './standing';

const refreshMember = refresher(MemberQuery);

function PostsSection({ id }: { id: string }) {
  const where = useWhere();
  const pages = usePages(MemberPosts, { id }, (data) => data.user?.posts);
  return (
    <Section title="Posts">
      <Loaded query={pages}>
        {(posts) =>
          posts.length > 0 ? (
            <PostBriefs label="Posts" posts={posts} by="board" />
          ) : (
            <Text size="sm" c="dimmed">
              Beadle has seen none{where}.
            </Text>
          )
        }
      </Loaded>
      <LoadMore pages={pages} />
    </Section>
  );
}

function History({ member }: { member: Member }) {
  const { id, flags, notes } = member;
  const note = useDraft('note', 'member', id);
  const record = recordOf(member);
  return (
    <Columns side={<MemberProfile member={member} />}>
      <Section title="Warnings and sanctions">
        {record.length > 0 ? (
          <RecordList record={record} canLift />
        ) : (
          <Text size="sm" c="dimmed">
            None.
          </Text>
        )}
      </Section>
      <DeliveriesSection of={{ type: 'user', id }} />
      {flags.length > 0 && (
        <Section title="Flags">
          <Rows label="Flags">
            {flags.toReversed().map((flag) => (
              <Entry
                key={flag.id}
                detail={
                  <>
                    <Inline>{flag.conditionals.join(', ')}</Inline> · <RelativeTime at={flag.createdAt} />
                  </>
                }
              >
                <Inline>{flag.text ?? 'Flagged'}</Inline>
              </Entry>
            ))}
          </Rows>
        </Section>
      )}
      <Notes on="member" id={id} notes={notes} draft={note} />
      <PostsSection id={id} />
      <RecentInspections filters={{ member: id }} />
    </Columns>
  );
}

export function MemberPage({ id }: { id: string }) {
  const { boardIds } = useViewer();
  const query = useApiQuery(MemberQuery, { id });
  useEntityChanges({ type: 'user', id }, refreshMember);
  const member = query.data?.user;
  const name = member ? revealControls(nameOf(member)) : 'Member';
  return (
    <Page
      title={name}
      description={
        member && (
          <Group gap="2 8">
            <StandingBadges member={member} />
            {boardIds &&
              'You see what concerns your boards. To warn, suspend or ban, open one of their posts.'}
          </Group>
        )
      }
      actions={member && !boardIds && <MemberSanctions id={id} name={name} />}
    >
      <Loaded query={query}>
        {({ user }) =>
          user ? (
            <History member={user} />
          ) : (
            <EmptyState icon={UserX} title="There is no such member">
              The forum has sent nothing about them, or their data has been erased.
            </EmptyState>
          )
        }
      </Loaded>
    </Page>
  );
}
