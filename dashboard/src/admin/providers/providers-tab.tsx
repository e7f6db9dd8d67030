import { useApiQuery } from '../../api/hooks';
import { Section } from '../../components/page';
import { Loaded } from '../../components/states';
import { Hint, Rows } from '../rows';
import { ProvidersQuery } from './operations';
import { ProviderRow } from './provider-row';

/** Nothing announces that a provider has failed or recovered. */
const LOOK_EVERY_MS = 10_000;

export function ProvidersTab() {
  const query = useApiQuery(ProvidersQuery, {}, { refetchInterval: LOOK_EVERY_MS });
  return (
    <Section title="Providers">
      <Hint>
        Outside services that rules can ask. One is asked only while it is on, and only when a rule needs its
        answer. If it gives none, that rule is unknown and is run again later.
      </Hint>
      <Loaded query={query}>
        {({ providers }) => (
          <Rows>
            {providers.map((provider) => (
              <ProviderRow key={provider.name} provider={provider} />
            ))}
          </Rows>
        )}
      </Loaded>
    </Section>
  );
}
