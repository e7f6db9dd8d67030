import { useMemo } from 'react';
import { navigate, useSearch } from 'wouter/use-browser-location';

/** Values kept in the address's query, so that a view can be reloaded and shared. An empty one is left out. */
export function useUrlState<Name extends string>() {
  const search = useSearch();
  const values = useMemo(() => Object.fromEntries(new URLSearchParams(search)), [search]);
  return [values as Partial<Record<Name, string>>, changeQuery<Name>] as const;
}

function changeQuery<Name extends string>(
  changes: Partial<Record<Name, string | null>>,
  { replace = true } = {},
): void {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries<string | null | undefined>(changes)) {
    if (value) query.set(name, value);
    else query.delete(name);
  }
  navigate(location.pathname + (query.size > 0 ? `?${query}` : ''), { replace });
}
