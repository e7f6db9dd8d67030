import { Button, Group, Stack, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { graphql } from '../../api/graphql';
import { useApiQuery } from '../../api/hooks';
import { Inline } from '../../components/forum-text';
import { MemberLink } from '../../components/links';
import { Facts, Section } from '../../components/page';
import { Loaded } from '../../components/states';
import { useUrlState } from '../../components/url-state';
import { Hint } from '../rows';
import { EraseSection, ErasureReport } from './erasure';
import { ExportSection } from './export-section';

const MemberQuery = graphql(`
  query MemberToErase($id: ID!) {
    user(id: $id) {
      id
      name
      email
      banned
      suspended
    }
  }
`);

export function PrivacyTab() {
  const [{ member = '', erasure }, setQuery] = useUrlState<'member' | 'erasure'>();
  return (
    <Stack gap="xl" key={member}>
      <Section title="A member's data">
        <Hint>
          When a member asks for their data, or to be forgotten. The audit log records that you did it.
        </Hint>
        <MemberFinder id={member} onFind={(id) => setQuery({ member: id, erasure: null })} />
      </Section>
      {member && <MemberData id={member} onErasing={(id) => setQuery({ member: null, erasure: id })} />}
      {erasure && <ErasureReport id={erasure} />}
    </Stack>
  );
}

function MemberFinder({ id, onFind }: { id: string; onFind: (id: string) => void }) {
  const [typed, setTyped] = useInputState(id);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onFind(typed);
      }}
    >
      <Group align="flex-end" gap="xs" maw={420} wrap="nowrap">
        <TextInput
          label="The member's id on the forum"
          flex={1}
          autoCapitalize="none"
          value={typed}
          onChange={setTyped}
        />
        <Button type="submit" variant="default">
          Find
        </Button>
      </Group>
    </form>
  );
}

function MemberData({ id, onErasing }: { id: string; onErasing: (erasureId: string) => void }) {
  return (
    <Loaded query={useApiQuery(MemberQuery, { id })}>
      {({ user }) => (
        <>
          {user ? (
            <Facts
              facts={{
                Member: <MemberLink member={user} />,
                'Email address': user.email && <Inline>{user.email}</Inline>,
              }}
            />
          ) : (
            <Hint>
              Beadle has no profile with this id. Check it. Other records, such as their reports, may still
              exist.
            </Hint>
          )}
          <ExportSection id={id} />
          <EraseSection id={id} sanctioned={Boolean(user?.banned || user?.suspended)} onErasing={onErasing} />
        </>
      )}
    </Loaded>
  );
}
