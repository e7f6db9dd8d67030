import { Button, Group, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { graphql, type ResultOf } from '../../api/graphql';
import { request } from '../../api/request';
import { useViewer } from '../../api/viewer';
import { download } from '../../components/download';
import { count } from '../../components/format';
import { Section } from '../../components/page';
import { InlineError } from '../../components/states';
import { Hint } from '../rows';

const ExportUser = graphql(`
  query ExportUser($id: ID!, $after: String) {
    exportUser(id: $id, first: 100, after: $after) {
      nodes {
        service
        kind
        data
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

type RecordPage = ResultOf<typeof ExportUser>['exportUser'];

async function readRecords(id: string, onProgress: (read: number) => void) {
  const records: RecordPage['nodes'] = [];
  for (let page: RecordPage | undefined; page?.pageInfo.hasNextPage !== false;) {
    onProgress(records.length);
    page = (await request(ExportUser, { id, after: page?.pageInfo.endCursor })).exportUser;
    records.push(...page.nodes);
  }
  return records;
}

export function ExportSection({ id }: { id: string }) {
  const forum = useViewer().forum.name;
  const [read, setRead] = useState(0);
  const save = useMutation({
    async mutationFn() {
      const records = await readRecords(id, setRead);
      if (records.length === 0) return 'Beadle holds nothing about this member.';
      const file = { forum, member: id, exportedAt: new Date().toISOString(), records };
      download(
        `member-${id.replace(/[^\w-]+/g, '_')}.json`,
        'application/json',
        JSON.stringify(file, null, 2),
      );
      return `Downloaded ${count(records.length, 'record')}.`;
    },
  });

  return (
    <Section title="Export">
      <Hint>
        One JSON file of all that Beadle holds about them. It includes inspections and moderators' notes, so
        read it before you pass it on.
      </Hint>
      <Group gap="sm">
        <Button
          variant="default"
          leftSection={<Download size={16} />}
          loading={save.isPending}
          onClick={() => save.mutate()}
        >
          Download
        </Button>
        <Text size="sm" role="status">
          {save.isPending ? `${count(read, 'record')} read so far…` : save.data}
        </Text>
      </Group>
      <InlineError error={save.error} />
    </Section>
  );
}
