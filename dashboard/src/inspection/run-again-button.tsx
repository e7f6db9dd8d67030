import { Button, Tooltip } from '@mantine/core';
import { RotateCw } from 'lucide-react';
import { useLocation } from 'wouter';
import { graphql } from '../api/graphql';
import { useApiMutation } from '../api/hooks';
import { inspectionPath } from '../components/links';

const RUN_AGAIN = {
  post: graphql(`
    mutation ReinspectPost($id: ID!) {
      submission: reinspectPost(id: $id) {
        id
        inspection {
          id
        }
      }
    }
  `),
  user: graphql(`
    mutation ReinspectUser($id: ID!) {
      submission: reinspectUser(id: $id) {
        id
        inspection {
          id
        }
      }
    }
  `),
};

/** Inspects an entity anew, and opens the result. */
export function RunAgainButton({ type, id }: { type: keyof typeof RUN_AGAIN; id: string }) {
  const [, navigate] = useLocation();
  const { mutate, isPending } = useApiMutation(RUN_AGAIN[type]);
  const run = () =>
    mutate({ id }, { onSuccess: ({ submission }) => navigate(inspectionPath(submission.id)) });
  return (
    <Tooltip label="As it is now, under the rules in force. They may act on it.">
      <Button variant="default" leftSection={<RotateCw size={15} />} loading={isPending} onClick={run}>
        Run again
      </Button>
    </Tooltip>
  );
}
