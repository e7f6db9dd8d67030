import { useApiQuery, usePages } from '../api/hooks';
import { RulesetQuery, VersionsQuery } from './operations';

const POLL_MS = 20_000;

function useRuleset(version: number | undefined, options: Parameters<typeof useApiQuery>[2]) {
  const { data, error, refetch } = useApiQuery(RulesetQuery, { version }, options);
  return { data: data?.ruleset, error, refetch };
}

export function useRulesetInForce() {
  const query = useRuleset(undefined, { refetchInterval: POLL_MS });
  return { ...query, data: query.data ?? undefined };
}

/** Its data is null if there is no such version. */
export const useRulesetVersion = (version: number) => useRuleset(version, { staleTime: Infinity });

export const useVersions = () => usePages(VersionsQuery, {}, ({ rulesets }) => rulesets);
