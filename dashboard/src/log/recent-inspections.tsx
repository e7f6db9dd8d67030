import { Anchor, Text } from '@mantine/core';
import { Link } from 'wouter';
import { useApiQuery } from '../api/hooks';
import { Section } from '../components/page';
import { Loaded } from '../components/states';
import { InspectionRows } from './inspection-rows';
import { logFilterOf } from './log-filters';
import { LogQuery } from './use-live-log';

/** The top of the log under some of its filters, named as in its address. */
export function RecentInspections({ filters }: { filters: Record<string, string> }) {
  const query = useApiQuery(LogQuery, { filter: logFilterOf(filters), first: 8 });
  return (
    <Section
      title="Inspections"
      aside={
        <Anchor component={Link} href={`/log?${new URLSearchParams(filters)}`} size="xs">
          See all in the log
        </Anchor>
      }
    >
      <Loaded query={query}>
        {({ inspections: { nodes } }) =>
          nodes.length > 0 ? (
            <InspectionRows inspections={nodes} />
          ) : (
            <Text size="sm" c="dimmed">
              The log holds none.
            </Text>
          )
        }
      </Loaded>
    </Section>
  );
}
