import { Anchor, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { Link } from 'wouter';
import { useIsAdmin } from '../api/viewer';
import { formatValue, sentence } from '../components/format';
import { Inline } from '../components/forum-text';
import { inspectionPath } from '../components/links';
import { Facts, Section } from '../components/page';
import { RelativeTime } from '../components/relative-time';
import type { Member } from './member-query';
import { standingFacts } from './standing';

const inline = (text: string | null) => text && <Inline>{text}</Inline>;

/** Most are zero for most members, so those wait to be asked for. */
function Metrics({ metrics }: Pick<Member, 'metrics'>) {
  const [all, setAll] = useState(false);
  const facts = metrics
    .filter(({ value }) => all || value)
    .map(
      ({ name, value }) =>
        [
          sentence(name.replace(/^user:/, '')),
          <span title={name}>{value === null ? 'Unknown' : formatValue(value)}</span>,
        ] as const,
    );
  return (
    <Section
      title="Metrics"
      aside={
        <Anchor component="button" size="xs" onClick={() => setAll(!all)}>
          {all ? 'Hide zeros' : 'Show all'}
        </Anchor>
      }
    >
      <Facts facts={Object.fromEntries(facts)} />
    </Section>
  );
}

export function MemberProfile({ member }: { member: Member }) {
  const { id, email, website, bio, badges, criteria } = member;
  const isAdmin = useIsAdmin();
  const link = (path: string, name: string, label: string) => (
    <Anchor component={Link} href={`${path}?${new URLSearchParams({ [name]: id })}`} size="sm">
      {label}
    </Anchor>
  );
  return (
    <>
      <Section title="Profile">
        <Facts
          facts={{
            Id: inline(id),
            Email: inline(email),
            ...standingFacts(member),
            Badges: inline(badges.join(', ')),
            Website: inline(website),
            Bio: inline(bio),
          }}
        />
        <Stack gap={2} align="flex-start">
          {link('/', 'member', 'Their posts in the queue')}
          {link('/audit', 'member', 'Their entries in the audit log')}
          {isAdmin && link('/admin/privacy', 'member', 'Export or erase their data')}
        </Stack>
      </Section>
      <Section title="Criteria held">
        {criteria.length === 0 && (
          <Text size="sm" c="dimmed">
            None.
          </Text>
        )}
        {criteria.map(({ name, gainedAt, inspectionId }) => (
          <div key={name}>
            <Link href={inspectionPath(inspectionId)}>
              <Inline>{name}</Inline>
            </Link>{' '}
            <Text span size="xs" c="dimmed">
              gained <RelativeTime at={gainedAt} />
            </Text>
          </div>
        ))}
      </Section>
      {member.metrics.length > 0 && <Metrics metrics={member.metrics} />}
    </>
  );
}
