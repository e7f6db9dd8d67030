import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { graphql } from '../../api/graphql';
import { request } from '../../api/request';
import { pathFinder } from '../source/tree';
import { isError, type Problem } from './problem';

const PAUSE_MS = 400;
const NONE: Problem[] = [];

const ValidateQuery = graphql(`
  query ValidateRuleset($source: String!) {
    validateRuleset(source: $source) {
      severity
      message
      line
      column
    }
  }
`);

export type Check = ReturnType<typeof useProblems>;

/** What the server finds wrong with a draft, asked whenever typing pauses. */
export function useProblems(draft: string) {
  const [source] = useDebouncedValue(draft, PAUSE_MS);
  const { data, error, refetch } = useQuery({
    queryKey: ['ValidateRuleset', source],
    async queryFn({ signal }) {
      const { validateRuleset } = await request(ValidateQuery, { source }, signal);
      const pathAt = pathFinder(source);
      return { source, problems: validateRuleset.map((each) => ({ ...each, path: pathAt(each) })) };
    },
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const problems: Problem[] = data?.problems ?? NONE;
  const isCurrent = data?.source === draft;
  return {
    problems,
    isCurrent,
    hasErrors: isCurrent && problems.some(isError),
    error,
    retry: () => void refetch(),
  };
}
