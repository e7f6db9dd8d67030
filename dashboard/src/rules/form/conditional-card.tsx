import { ActionIcon, Badge, Box, Group, Menu, Paper, Text, UnstyledButton } from '@mantine/core';
import { ArrowDown, ArrowUp, Braces, ChevronDown, ChevronRight, Copy, Ellipsis, Trash2 } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Inline } from '../../components/forum-text';
import { ConditionalSummary, ModeBadge } from '../conditional-summary';
import { isError } from '../editor/problem';
import type { ContentType } from '../language/catalogue';
import { duplicateConditional } from '../language/changes';
import type { Conditional } from '../language/parts';
import classes from '../rules.module.css';
import { type Edit, remove, swap } from '../source/edits';
import { startsWith } from '../source/tree';
import { ConditionalFields } from './conditional-fields';
import { useFormTools } from './form-context';

interface Props {
  conditional: Conditional;
  siblings: readonly Conditional[];
  type: ContentType;
  isOpen: boolean;
  /** Opens the conditional at an index, or none. */
  onOpen: (index?: number) => void;
}

export function ConditionalCard({ conditional, siblings, type, isOpen, onOpen }: Props) {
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
    onOpen(thenOpen);
  }
  const moveTo = (neighbour: Conditional | undefined) => ({
    disabled: !neighbour,
    onClick: () =>
      neighbour && rearrange(swap([type.name], index, neighbour.index), isOpen ? neighbour.index : undefined),
  });
  const place = siblings.indexOf(conditional);

  return (
    <Paper withBorder role="group" aria-label={name} data-open={isOpen || undefined} className={classes.card}>
      <Group wrap="nowrap" gap={0} align="flex-start">
        <UnstyledButton
          ref={heading}
          p="sm"
          flex={1}
          miw={0}
          aria-expanded={isOpen}
          onClick={() => onOpen(isOpen ? undefined : index)}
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
            <Menu.Item leftSection={<ArrowUp size={14} />} {...moveTo(siblings[place - 1])}>
              Move up
            </Menu.Item>
            <Menu.Item leftSection={<ArrowDown size={14} />} {...moveTo(siblings[place + 1])}>
              Move down
            </Menu.Item>
            <Menu.Item
              leftSection={<Copy size={14} />}
              onClick={() => rearrange(duplicateConditional(conditional, siblings), index + 1)}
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
