import { ActionIcon, Badge, Box, Group, Menu, Paper, Text, UnstyledButton } from '@mantine/core';
import { ArrowDown, ArrowUp, Braces, ChevronDown, ChevronRight, Copy, Ellipsis, Trash2 } from 'lucide-react';
import { memo, useEffect, useRef } from 'react';
import { Inline } from '../../components/forum-text';
import { ConditionalSummary, ModeBadge } from '../conditional-summary';
import { isError } from '../editor/problem';
import type { ContentType } from '../language/catalogue';
import { duplicateConditional } from '../language/changes';
import type { Conditional } from '../language/parts';
import classes from '../rules.module.css';
import { type Edit, remove, swap } from '../source/edits';
import { type Path, same, startsWith } from '../source/tree';
import { ConditionalFields } from './conditional-fields';
import { useFormTools } from './form-context';

interface Props {
  conditional: Conditional;
  isLast: boolean;
  type: ContentType;
  isOpen: boolean;
  /** Opens the conditional at a path, or none. It must keep its identity. */
  onOpen: (path: Path) => void;
}

function Card({ conditional, isLast, type, isOpen, onOpen }: Props) {
  const { edit, problems, showInJson } = useFormTools();
  const { name, mode, index } = conditional;
  const path = [type.name, index];
  const own = problems.filter((problem) => startsWith(problem.path, path));
  const Chevron = isOpen ? ChevronDown : ChevronRight;

  const heading = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isOpen) heading.current?.scrollIntoView({ block: 'nearest' });
  }, [isOpen]);

  function rearrange(change: Edit, thenOpen?: number) {
    edit(change);
    onOpen(thenOpen === undefined ? [] : [type.name, thenOpen]);
  }
  const moveTo = (place: number) => () =>
    rearrange(swap([type.name], index, place), isOpen ? place : undefined);

  return (
    <Paper withBorder role="group" aria-label={name} data-open={isOpen || undefined} className={classes.card}>
      <Group wrap="nowrap" gap={0} align="flex-start">
        <UnstyledButton
          ref={heading}
          p="sm"
          flex={1}
          miw={0}
          aria-expanded={isOpen}
          onClick={() => onOpen(isOpen ? [] : path)}
        >
          <Group component="span" gap={6} mb={2}>
            <Text component="span" fw={600} className={classes.wraps}>
              <Chevron size={16} className={classes.chevron} />
              <Inline>{name}</Inline>
            </Text>
            <ModeBadge mode={mode} />
            {own.length > 0 && (
              <Badge component="span" color={own.some(isError) ? 'red' : 'yellow'}>
                {own.some(isError) ? 'Needs fixing' : 'Has a warning'}
              </Badge>
            )}
          </Group>
          <ConditionalSummary conditional={conditional} lineClamp={isOpen ? undefined : 2} />
        </UnstyledButton>
        <Menu position="bottom-end">
          <Menu.Target>
            <ActionIcon variant="subtle" color="gray" m="xs" aria-label={`More for ${name}`}>
              <Ellipsis size={16} />
            </ActionIcon>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Item leftSection={<ArrowUp size={14} />} disabled={index === 0} onClick={moveTo(index - 1)}>
              Move up
            </Menu.Item>
            <Menu.Item leftSection={<ArrowDown size={14} />} disabled={isLast} onClick={moveTo(index + 1)}>
              Move down
            </Menu.Item>
            <Menu.Item
              leftSection={<Copy size={14} />}
              onClick={() => rearrange(duplicateConditional(conditional), index + 1)}
            >
              Duplicate
            </Menu.Item>
            <Menu.Item leftSection={<Braces size={14} />} onClick={() => showInJson(path)}>
              Show in the JSON
            </Menu.Item>
            <Menu.Item leftSection={<Trash2 size={14} />} onClick={() => rearrange(remove(path))}>
              Remove
            </Menu.Item>
          </Menu.Dropdown>
        </Menu>
      </Group>
      {isOpen && (
        <Box p="sm" className={classes.divided}>
          <ConditionalFields conditional={conditional} type={type} />
        </Box>
      )}
    </Paper>
  );
}

/** Every key that is typed reads the ruleset anew, and must not draw a hundred closed cards again. */
export const ConditionalCard = memo(
  Card,
  (one, other) =>
    !one.isOpen && !other.isOpen && one.isLast === other.isLast && same(one.conditional, other.conditional),
);
