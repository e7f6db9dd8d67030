import { Badge, Button, Group } from '@mantine/core';
import { useState } from 'react';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql';
import { useApiMutation } from '../api/hooks';
import { ConfirmDialog } from '../components/confirm-dialog';
import { count } from '../components/format';
import { Inline } from '../components/forum-text';
import { inspectionPath } from '../components/links';
import { NoteFragment } from '../components/notes';
import { RelativeTime } from '../components/relative-time';
import { Dotted, Entry, Rows } from '../components/rows';

export const StandingFragment = graphql(
  `
    fragment Standing on User {
      id
      name
      banned
      suspended
      postsModerated
      warningPoints
      registeredAt
      postCount
      groups
      notes {
        ...NoteEntry
      }
      warnings(includeEnded: true) {
        id
        points
        active
        reason
        createdAt
        expiresAt
        liftedAt
        conditionals
        inspectionId
        actor {
          name
        }
      }
      sanctions(includeEnded: true) {
        id
        kind
        active
        reason
        createdAt
        expiresAt
        liftedAt
        conditionals
        inspectionId
        actor {
          name
        }
      }
    }
  `,
  [NoteFragment],
);

type Standing = ResultOf<typeof StandingFragment>;

const LiftSanction = graphql(`
  mutation LiftSanction($id: ID!) {
    liftSanction(id: $id) {
      id
    }
  }
`);

const KINDS = { BAN: 'Ban', SUSPEND: 'Suspension', MODERATE_POSTS: 'Hold on new posts' };

export function StandingBadges({ member: { banned, suspended, postsModerated } }: { member: Standing }) {
  return (
    <>
      {suspended && (
        <Badge color="red" flex="none">
          {banned ? 'Banned' : 'Suspended'}
        </Badge>
      )}
      {postsModerated && (
        <Badge color="yellow" flex="none">
          New posts held
        </Badge>
      )}
    </>
  );
}

export const standingFacts = ({ registeredAt, postCount, warningPoints, groups }: Standing) => ({
  Registered: registeredAt && <RelativeTime at={registeredAt} />,
  Posts: postCount,
  'Warning points': warningPoints,
  Groups: groups.length > 0 && <Inline>{groups.join(', ')}</Inline>,
});

/** Warnings and sanctions together: those in force first, then the newest. */
export function recordOf({ warnings, sanctions }: Standing) {
  return [
    ...warnings.map((each) => ({
      ...each,
      label: `Warning, ${count(each.points, 'point')}`,
      liftable: false,
    })),
    ...sanctions.map((each) => ({ ...each, label: KINDS[each.kind], liftable: each.active })),
  ].sort(
    (one, other) => Number(other.active) - Number(one.active) || other.createdAt.localeCompare(one.createdAt),
  );
}

type RecordEntry = ReturnType<typeof recordOf>[number];

function LiftButton({ entry: { id, label } }: { entry: RecordEntry }) {
  const [opened, setOpened] = useState(false);
  const lift = useApiMutation(LiftSanction, { inline: true, onSuccess: () => setOpened(false) });
  return (
    <>
      <Button size="compact-sm" variant="default" onClick={() => setOpened(true)}>
        Lift
      </Button>
      <ConfirmDialog
        opened={opened}
        title={`Lift this ${label.toLowerCase()}?`}
        confirmLabel="Lift it"
        mutation={lift}
        onConfirm={() => lift.mutate({ id })}
        onClose={() => setOpened(false)}
      >
        It ends now. Any other sanction on this member stands.
      </ConfirmDialog>
    </>
  );
}

function Ending({ entry: { active, liftedAt, expiresAt } }: { entry: RecordEntry }) {
  if (liftedAt)
    return (
      <>
        lifted <RelativeTime at={liftedAt} />
      </>
    );
  if (!expiresAt) return active ? 'for good' : 'ended';
  return (
    <>
      {active ? 'ends' : 'ended'} <RelativeTime at={expiresAt} />
    </>
  );
}

export function RecordList({ record, canLift }: { record: RecordEntry[]; canLift?: boolean }) {
  return (
    <Rows label="Warnings and sanctions">
      {record.map((entry) => (
        <Entry
          key={entry.id}
          end={canLift && entry.liftable && <LiftButton entry={entry} />}
          detail={
            <Dotted
              parts={[
                <Link href={inspectionPath(entry.inspectionId)}>
                  <Inline>{entry.actor?.name ?? (entry.conditionals.join(', ') || 'A rule')}</Inline>
                </Link>,
                <RelativeTime at={entry.createdAt} />,
                <Ending entry={entry} />,
              ]}
            />
          }
        >
          <Group gap="0 8">
            {entry.active ? <b>{entry.label}</b> : <s>{entry.label}</s>}
            {entry.reason && <Inline>{entry.reason}</Inline>}
          </Group>
        </Entry>
      ))}
    </Rows>
  );
}
