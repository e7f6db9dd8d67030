import { Anchor, Badge, Text } from '@mantine/core';
import { Link } from 'wouter';
import { Inline, MarkedText } from '../components/forum-text';
import { inspectionPath, MemberLink } from '../components/links';
import { Section } from '../components/page';
import { RelativeTime } from '../components/relative-time';
import { Dotted, Entry, Rows } from '../components/rows';
import { TraceTree } from '../components/trace-tree';
import { DecidedBy } from '../deciding/obstacle';
import { BreakerNote } from '../inspection/breaker-note';
import { lackOf } from '../inspection/incomplete-note';
import type { Acted, Post, Recent } from './post-query';

interface VoiceProps {
  kind: string;
  color: string;
  who: React.ReactNode;
  said: { open: boolean; reason: string | null; createdAt: string };
}

function Voice({ kind, color, who, said: { open, reason, createdAt } }: VoiceProps) {
  return (
    <Entry
      detail={<Dotted parts={[who, <RelativeTime at={createdAt} />, !open && 'closed']} />}
      end={<Badge color={open ? color : 'gray'}>{kind}</Badge>}
    >
      {reason ? (
        <MarkedText text={reason} />
      ) : (
        <Text size="sm" c="dimmed">
          No reason was given.
        </Text>
      )}
    </Entry>
  );
}

/** What members, the author and the rules have had to say about a post. */
export function ReasonsSection({ post, acted, recent }: { post: Post; acted: Acted; recent: Recent }) {
  const { appeal, review, lastDecision } = post;
  const weightOf = ({ open, byRule }: Post['reports'][number]) => (open ? 2 : 0) + (byRule ? 0 : 1);
  const reports = post.reports.toSorted((one, other) => weightOf(other) - weightOf(one));
  const matched = acted
    .flatMap(({ trace }) => trace.filter(({ result }) => result === 'TRUE'))
    .filter(({ name }, index, all) => all.findIndex((each) => each.name === name) === index);
  const latest = acted.find(({ trace }) => trace.some((each) => matched.includes(each)));
  const hasVoices = appeal !== null || reports.length > 0;
  const lacking = recent.find(lackOf);
  if (!review && !hasVoices && !latest && !lastDecision && !lacking) return null;

  return (
    <Section
      title={review ? 'Why it is here' : 'What has happened to it'}
      aside={
        latest && (
          <Anchor component={Link} href={inspectionPath(latest.id)} size="xs">
            Open the inspection
          </Anchor>
        )
      }
    >
      {lastDecision && (
        <Text size="sm">
          <DecidedBy decision={lastDecision} />, <RelativeTime at={lastDecision.decidedAt} />.
        </Text>
      )}
      {hasVoices && (
        <Rows label="Reports and appeals">
          {appeal && (
            <Voice kind="Appeal" color="grape" who={<MemberLink member={post.author} />} said={appeal} />
          )}
          {reports.map((report) =>
            !report.byRule ? (
              <Voice
                key={report.id}
                kind="Report"
                color="red"
                who={report.reporter ? <MemberLink member={report.reporter} /> : 'An erased member'}
                said={report}
              />
            ) : (
              <Voice
                key={report.id}
                kind="Rule report"
                color="orange"
                who={<Inline>{report.conditionals.join(', ')}</Inline>}
                said={report}
              />
            ),
          )}
        </Rows>
      )}
      <BreakerNote conditionals={latest?.heldByBreaker ?? []} />
      {latest && latest.revision !== post.revision && (
        <Text size="sm" c="dimmed">
          These matched another version of the text.
        </Text>
      )}
      {latest && <TraceTree trace={matched} />}
      {!latest && review && review.conditionals.length > 0 && (
        <Text size="sm">
          Caught by <Inline>{review.conditionals.join(', ')}</Inline>.
        </Text>
      )}
      {lacking && (
        <Text size="sm">
          <Link href={inspectionPath(lacking.id)}>{lackOf(lacking)}</Link> for{' '}
          <Inline>{lacking.incomplete.join(', ')}</Inline>.
        </Text>
      )}
    </Section>
  );
}
