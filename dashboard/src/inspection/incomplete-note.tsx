import { Alert } from '@mantine/core';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql';
import { formatMoment } from '../components/format';
import { Inline } from '../components/forum-text';
import { inspectionPath } from '../components/links';

export const CompletionFragment = graphql(`
  fragment Completion on Inspection {
    id
    incomplete
    retryAt
    completionId
    completesId
  }
`);

type Completion = ResultOf<typeof CompletionFragment>;

/** In a few words, if some of its conditionals have never had their answer. */
export function lackOf({ incomplete, retryAt, completionId }: Completion): string | undefined {
  if (incomplete.length === 0 || completionId) return undefined;
  return retryAt ? 'Awaits a provider' : 'Gave up on a provider';
}

function Sequel({ retryAt, completionId }: Completion) {
  if (completionId)
    return (
      <>
        The answer came later: <Link href={inspectionPath(completionId)}>open the completion</Link>.
      </>
    );
  if (!retryAt)
    return 'Beadle has given up asking, because a person has decided, a later event has run the criterion, or a week has passed.';
  return (
    <>
      It is next asked at <time dateTime={retryAt}>{formatMoment(retryAt)}</time>. Unless a person has decided
      by then, its answer may still lead to actions.
    </>
  );
}

/** What became of the conditionals that a provider left unknown, and which inspection this one completes. */
export function IncompleteNote({ inspection }: { inspection: Completion }) {
  const { incomplete, retryAt, completesId } = inspection;
  return (
    <>
      {completesId && (
        <Alert color="gray" p="xs" role="note">
          This ran only the conditionals that a provider had left unknown in{' '}
          <Link href={inspectionPath(completesId)}>the first inspection</Link>.
        </Alert>
      )}
      {incomplete.length > 0 && (
        <Alert color={retryAt ? 'yellow' : 'gray'} p="xs" role="note">
          A provider gave no answer for <Inline>{incomplete.join(', ')}</Inline>. <Sequel {...inspection} />
        </Alert>
      )}
    </>
  );
}
