import { graphql } from '../api/graphql';
import { useApiQuery } from '../api/hooks';

const NamesQuery = graphql(`
  query Names($since: DateTime) {
    catalogue {
      contentTypes {
        name
        events {
          name
        }
        actions {
          name
        }
      }
    }
    conditionalStatistics(since: $since) {
      name
    }
  }
`);

// Only the names are wanted, so the period to count over is kept short.
const since = new Date(Date.now() - 3_600_000).toISOString();

export type Suggested = 'conditionals' | 'actions' | 'events' | 'types';

/** Names for a field to offer. Others can still be typed, since the log outlives what it names. */
export function Suggestions({ id, of }: { id: string; of: Suggested }) {
  const { data } = useApiQuery(NamesQuery, { since });
  const types = data?.catalogue.contentTypes ?? [];
  const named = {
    conditionals: data?.conditionalStatistics ?? [],
    actions: types.flatMap(({ actions }) => actions),
    events: types.flatMap(({ events }) => events),
    types,
  }[of];
  return (
    <datalist id={id}>
      {[...new Set(named.map(({ name }) => name))].map((name) => (
        <option key={name} value={name} />
      ))}
    </datalist>
  );
}
