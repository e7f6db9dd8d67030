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
    completeAt
    completionId
    completesId
  }
`);

type Completion = ResultOf<typeof CompletionFragment>;

/** In a few words, if some of its conditionals have never had their answer. */
export function lackOf({ incomplete, completeAt, completionId }: Completion): string | undefined {
  if (incomplete.length === 0 || completionId) return undefined;
  return completeAt ? 'Awaits a provider' : 'Gave up on a provider';
}

function Sequel({ completeAt, completionId }: Completion) {
  if (completionId)
    return (
      <>
        The answer came later: <Link href={inspectionPath(completionId)}>open the completion</Link>.
      </>
    );
  if (!completeAt) return 'Beadle has given up asking, because a person has decided or a week has passed.';
  return (
    <>
      It is next asked at <time dateTime={completeAt}>{formatMoment(completeAt)}</time>, and its answer may
      still lead to actions.
    </>
  );
}

/** What became of the conditionals that a provider left unknown, and which inspection this one completes. */
export function IncompleteNote({ inspection }: { inspection: Completion }) {
  const { incomplete, completeAt, completesId } = inspection;
  return (
    <>
      {completesId && (
        <Alert color="gray" p="xs" role="note">
          This ran only the conditionals that a provider had left unknown in{' '}
          <Link href={inspectionPath(completesId)}>the first inspection</Link>.
        </Alert>
      )}
      {incomplete.length > 0 && (
        <Alert color={completeAt ? 'yellow' : 'gray'} p="xs" role="note">
          A provider gave no answer for <Inline>{incomplete.join(', ')}</Inline>. <Sequel {...inspection} />
        </Alert>
      )}
    </>
  );
}
