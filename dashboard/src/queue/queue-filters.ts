import type { SchemaType } from '../api/graphql';
import { chosen, type Filter, listOf } from '../components/filter-bar';
import { revealControls } from '../components/format';
import { useUrlState } from '../components/url-state';
import { useAttention } from './attention';

const URGENCIES = {
  '': 'Any',
  HIGH: 'Reported and still visible',
  NORMAL: 'Held or appealed',
  LOW: 'Reported, but already removed',
};
const CLAIMS = { '': 'Show them', hide: 'Hide them' };

export function useQueueFilters(): { filters: Filter[]; filter: SchemaType<'ReviewFilter'> } {
  const [values] = useUrlState();
  const attention = useAttention();
  const counted = (label: string, amount?: number) => (amount ? `${label} (${amount})` : label);
  const reasons = {
    '': 'Every reason',
    MEMBER_REPORT: counted('Reported by members', attention?.memberReported),
    RULE_REPORT: counted('Reported by a rule', attention?.ruleReported),
    HELD: counted('Held', attention?.held),
    APPEAL: counted('Appealed', attention?.appealed),
  };
  // The chosen board stays a choice when its last post has been decided.
  const boards = [{ boardId: values.board, total: 0 }, ...(attention?.boards ?? [])].flatMap(
    ({ boardId, total }) => (boardId ? [[boardId, counted(revealControls(boardId), total)] as const] : []),
  );
  return {
    filters: [
      { name: 'reason', label: 'Reason', options: reasons, main: true },
      { name: 'board', label: 'Board', options: { '': 'Every board', ...Object.fromEntries(boards) } },
      { name: 'urgency', label: 'Urgency', options: URGENCIES },
      { name: 'claimed', label: 'Claimed by others', options: CLAIMS },
      { name: 'conditional', label: 'Conditional', suggests: 'conditionals' },
      { name: 'member', label: 'Author’s id' },
      { name: 'thread', label: 'Thread id' },
    ],
    filter: {
      reasons: listOf(chosen(reasons, values.reason)),
      boardIds: listOf(values.board),
      urgencies: listOf(chosen(URGENCIES, values.urgency)),
      claimedByOthers: values.claimed === 'hide' ? false : undefined,
      conditional: values.conditional,
      authorId: values.member,
      threadId: values.thread,
    },
  };
}
