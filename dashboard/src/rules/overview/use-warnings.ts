import { useMemo } from 'react';
import { graphql } from '../../api/graphql';
import { useApiQuery } from '../../api/hooks';
import type { Problem } from '../editor/problem';
import type { Ruleset } from '../operations';
import { pathFinder } from '../source/tree';

const WarningsQuery = graphql(`
  query RulesetWarnings($version: Int!) {
    ruleset(version: $version) {
      diagnostics {
        severity
        message
        line
        column
      }
    }
  }
`);

/** A conditional can be live and still never act, as when its plugin has gone. */
export function useWarnings({ version, source }: Ruleset): Problem[] {
  const diagnostics = useApiQuery(WarningsQuery, { version }).data?.ruleset?.diagnostics;
  return useMemo(() => {
    const pathAt = pathFinder(source);
    return (diagnostics ?? []).map((each) => ({ ...each, path: pathAt(each) }));
  }, [diagnostics, source]);
}
