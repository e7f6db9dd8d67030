import { graphql, type ResultOf } from '../../api/graphql';
import { useApiQuery } from '../../api/hooks';
import { refresher, useSubscription } from '../../api/live';

export const BreakersQuery = graphql(`
  query Breakers {
    breakers {
      conditional
      state
      share
      minimum
      changedAt
      trippedAt
      trippedShare
      watchesUntil
    }
  }
`);

const BreakersSubscription = graphql(`
  subscription BreakersUpdated {
    breakersUpdated {
      state
    }
  }
`);

export type Breaker = ResultOf<typeof BreakersQuery>['breakers'][number];

const refreshBreakers = refresher(BreakersQuery);

/** The breakers of the ruleset in force, kept current. */
export function useBreakers(): Breaker[] {
  useSubscription(BreakersSubscription, {}, { onData: refreshBreakers });
  return useApiQuery(BreakersQuery, {}).data?.breakers ?? [];
}
