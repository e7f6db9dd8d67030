import { Badge, Button, Group, NativeSelect, NavLink, Stack, Text, Title } from '@mantine/core';
import { Download, History } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { useIsAdmin } from '../../api/viewer';
import { Inline } from '../../components/forum-text';
import { EmptyState, Loaded, LoadMore } from '../../components/states';
import { useUrlState } from '../../components/url-state';
import type { Ruleset, Version } from '../operations';
import classes from '../rules.module.css';
import { RulesFrame } from '../rules-frame';
import { downloadRuleset } from '../transfer/download-ruleset';
import { useRulesetVersion, useVersions } from '../use-rulesets';
import { RollBackButton } from './roll-back-button';
import { RulesetChanges } from './ruleset-changes';
import { Published, VersionLine } from './version-line';

const DEFAULT: Version = { version: 0, publishedAt: null, publisher: null, restores: null, comment: null };

function VersionDetail({
  shown,
  inForce,
  versions,
}: {
  shown: Ruleset;
  inForce: Ruleset;
  versions: Version[];
}) {
  const isAdmin = useIsAdmin();
  const [other, setOther] = useState(Math.max(shown.version - 1, 0));
  const before = useRulesetVersion(other);
  const choices = [...new Set([...versions.map(({ version }) => version), other])]
    .filter((version) => version !== shown.version)
    .map((version) => ({ value: String(version), label: `Changes from version ${version}` }));
  return (
    <Stack component="section" aria-label={`Version ${shown.version}`} gap="sm" miw={0}>
      <div>
        <Title order={2}>Version {shown.version}</Title>
        <Text size="sm" c="dimmed">
          <VersionLine version={shown} numbered={false} />
        </Text>
      </div>
      <Group gap="xs">
        {shown.version > 0 && (
          <NativeSelect
            aria-label="Compare with"
            size="xs"
            data={choices}
            value={other}
            onChange={({ currentTarget }) => setOther(Number(currentTarget.value))}
          />
        )}
        <Button
          variant="default"
          size="xs"
          leftSection={<Download size={14} />}
          onClick={() => downloadRuleset(shown.source, `version-${shown.version}`)}
        >
          Download
        </Button>
        {isAdmin && shown.source !== inForce.source && <RollBackButton to={shown} inForce={inForce} />}
      </Group>
      <Loaded query={before}>
        {(earlier) => (
          <RulesetChanges
            before={shown.version > 0 && earlier ? earlier.source : '{}'}
            after={shown.source}
          />
        )}
      </Loaded>
    </Stack>
  );
}

export function HistoryPage({ inForce }: { inForce: Ruleset }) {
  const [query] = useUrlState<'version'>();
  const chosen = /^\d{1,9}$/.test(query.version ?? '') ? Number(query.version) : inForce.version;
  const pages = useVersions();
  const shown = useRulesetVersion(chosen);
  const versions = [...(pages.data ?? []), ...(pages.hasNextPage ? [] : [DEFAULT])];
  return (
    <RulesFrame inForce={inForce}>
      <div className={classes.frame}>
        <div className={classes.history}>
          <Loaded query={pages}>
            {() => (
              <nav aria-label="Versions" className={classes.versions}>
                {versions.map((each) => (
                  <NavLink
                    key={each.version}
                    component={Link}
                    href={`/rules/history?version=${each.version}`}
                    active={each.version === chosen}
                    aria-current={each.version === chosen || undefined}
                    label={
                      <>
                        <b>Version {each.version}</b> {each.comment && <Inline>{each.comment}</Inline>}
                      </>
                    }
                    description={<Published version={each} />}
                    rightSection={each.version === inForce.version && <Badge color="green">In force</Badge>}
                  />
                ))}
                <LoadMore pages={pages} />
              </nav>
            )}
          </Loaded>
          <Loaded query={shown}>
            {(ruleset) =>
              ruleset ? (
                <VersionDetail key={ruleset.version} shown={ruleset} inForce={inForce} versions={versions} />
              ) : (
                <EmptyState icon={History} title={`There is no version ${chosen}`}>
                  Choose one from the list.
                </EmptyState>
              )
            }
          </Loaded>
        </div>
      </div>
    </RulesFrame>
  );
}
