import { Link } from 'wouter';
import { VisibilityBadge } from '../components/badges';
import { formatMoment, formatNumber } from '../components/format';
import { Inline } from '../components/forum-text';
import { MemberLink, postPath } from '../components/links';
import { Facts } from '../components/page';
import type { Inspection } from './inspection-query';

const names = (list: string[]) => list.length > 0 && <Inline>{list.join(', ')}</Inline>;

export function InspectionFacts({ inspection }: { inspection: Inspection }) {
  const { post: subject, boardId, occurredAt, receivedAt, finishedAt, rulesetVersion, revision } = inspection;
  const post = subject?.__typename === 'Post' ? subject : undefined;
  // A completion is received with its event, and may wait days for its answer.
  const isLate = inspection.completesId !== null;
  const member = inspection.user;
  return (
    <Facts
      facts={{
        Post: post && (
          <Link href={postPath(post.id)}>
            <Inline>{post.id}</Inline>
          </Link>
        ),
        Now: post && <VisibilityBadge visibility={post.visibility} />,
        Revision: post && (inspection.screening ? 'Never saved' : `${revision} of ${post.revision}`),
        Member: member && <MemberLink member={member} />,
        Board: boardId && <Inline>{boardId}</Inline>,
        Gained: names(inspection.criteriaGained),
        Lost: names(inspection.criteriaLost),
        Ruleset: rulesetVersion !== null && `Version ${rulesetVersion}`,
        Happened: formatMoment(occurredAt),
        Received: formatMoment(receivedAt),
        Completed: isLate && finishedAt && formatMoment(finishedAt),
        Took: !isLate && finishedAt && `${formatNumber(Date.parse(finishedAt) - Date.parse(receivedAt))} ms`,
      }}
    />
  );
}
