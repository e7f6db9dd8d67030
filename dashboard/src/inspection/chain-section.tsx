import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { graphql } from '../api/graphql';
import { request } from '../api/request';
import { Section } from '../components/page';
import { Loaded } from '../components/states';
import { InspectionRowFragment, InspectionRows } from '../log/inspection-rows';

const LinkedInspection = graphql(
  `
    query LinkedInspection($id: ID!) {
      inspection(id: $id) {
        ...InspectionRow
      }
    }
  `,
  [InspectionRowFragment],
);

/** The inspection that raised this one's event, or those that it raised. */
export function ChainSection({ title, ids }: { title: string; ids: string[] }) {
  const query = useQuery({
    queryKey: ['LinkedInspections', ids],
    async queryFn({ signal }) {
      const answers = await Promise.all(ids.map((id) => request(LinkedInspection, { id }, signal)));
      return answers.flatMap(({ inspection }) => inspection ?? []);
    },
  });
  if (ids.length === 0) return null;
  return (
    <Section title={title}>
      <Loaded query={query}>
        {(found) =>
          found.length > 0 ? (
            <InspectionRows label={title} inspections={found} />
          ) : (
            <Text size="sm" c="dimmed">
              An inspection that is not in the log for your boards.
            </Text>
          )
        }
      </Loaded>
    </Section>
  );
}
