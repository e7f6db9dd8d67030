import { Stack } from '@mantine/core';
import { Section } from '../../components/page';
import { Hint } from '../rows';
import { LogSettings } from './log-settings';
import { Recalculation } from './recalculation';

export function SettingsTab() {
  return (
    <Stack gap="xl">
      <LogSettings />
      <Recalculation />
      <Section title="API">
        <Hint>
          Scripts can use the same GraphQL API as this dashboard. Try it in{' '}
          <a href="/explorer" target="_blank">
            the explorer
          </a>
          , which asks for an admin's token.
        </Hint>
      </Section>
    </Stack>
  );
}
