import { Badge, Group } from '@mantine/core';
import { graphql, type ResultOf } from '../api/graphql';
import { formatValue, sentence } from '../components/format';
import { Inline } from '../components/forum-text';
import { RelativeTime } from '../components/relative-time';
import { Dotted, Entry, Rows } from '../components/rows';
import { UndoButton } from '../undo/undo-button';

export const ActionFragment = graphql(`
  fragment ActionEntry on Action {
    name
    state
    note
    settings
    conditionals
    undoable
    actor {
      name
    }
    undoings {
      actor {
        name
      }
      undoneAt
      note
    }
  }
`);

const COLOURS: Partial<Record<string, string>> = { APPLIED: 'green', PENDING: 'yellow', FAILED: 'red' };

export function ActionList({
  inspectionId,
  actions,
}: {
  inspectionId: string;
  actions: ResultOf<typeof ActionFragment>[];
}) {
  return (
    <Rows label="Actions">
      {actions.map(({ name, state, note, settings, conditionals, undoable, actor, undoings }, index) => (
        <Entry
          key={index}
          detail={
            <Dotted
              parts={[
                <>
                  Asked for by <Inline>{actor?.name ?? conditionals.join(', ')}</Inline>
                </>,
                ...Object.entries(settings ?? {}).map(
                  ([setting, value]) =>
                    value !== null && (
                      <>
                        {setting} <bdi>{formatValue(value)}</bdi>
                      </>
                    ),
                ),
              ]}
            />
          }
          end={undoable && <UndoButton inspectionId={inspectionId} actionIndex={index} />}
        >
          <Group gap="2 8">
            <code>{name}</code>
            <Badge color={COLOURS[state] ?? 'gray'}>{sentence(state)}</Badge>
            {note && <Inline>{note}</Inline>}
          </Group>
          {undoings.map((undoing, place) => (
            <div key={place}>
              Undone by <Inline>{undoing.actor.name}</Inline> <RelativeTime at={undoing.undoneAt} />.{' '}
              <Inline>{undoing.note ?? ''}</Inline>
            </div>
          ))}
        </Entry>
      ))}
    </Rows>
  );
}
