import { ActionIcon, Button, Menu } from '@mantine/core';
import { Download, Ellipsis, Redo2, Trash2, Undo2, Upload } from 'lucide-react';
import type { Draft } from '../draft/use-draft';
import { IconButton } from '../form/buttons';
import { downloadRuleset } from '../transfer/download-ruleset';

export type Dialog = 'publish' | 'merge' | 'import' | 'discard';

export function EditorActions({ draft, onOpen }: { draft: Draft; onOpen: (dialog: Dialog) => void }) {
  return (
    <>
      <IconButton
        icon={Undo2}
        label="Take back the last change"
        disabled={!draft.canUndo}
        onClick={draft.undo}
      />
      <IconButton icon={Redo2} label="Make the change again" disabled={!draft.canRedo} onClick={draft.redo} />
      <Menu position="bottom-end">
        <Menu.Target>
          <ActionIcon variant="default" size="input-sm" aria-label="More for the draft">
            <Ellipsis size={16} />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item leftSection={<Upload size={14} />} onClick={() => onOpen('import')}>
            Import rules or words
          </Menu.Item>
          <Menu.Item
            leftSection={<Download size={14} />}
            onClick={() => downloadRuleset(draft.source, 'draft')}
          >
            Download the JSON
          </Menu.Item>
          <Menu.Item
            leftSection={<Trash2 size={14} />}
            disabled={!draft.isChanged}
            onClick={() => onOpen('discard')}
          >
            Discard the draft
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <Button disabled={!draft.isChanged} onClick={() => onOpen('publish')}>
        Review and publish
      </Button>
    </>
  );
}
