import type { SchemaType } from '../../api/graphql';

const DAY_MS = 86_400_000;

export const BLANK_SAMPLE = {
  content: '',
  title: '',
  format: 'BBCODE' as SchemaType<'TextFormat'>,
  boardId: '',
  startsThread: false,
  isEdit: false,
  previous: '',
  authorId: '',
  ip: '',
  postCount: 0 as number | string,
  daysRegistered: 0 as number | string,
  warningPoints: 0 as number | string,
  likesReceived: 0 as number | string,
  groups: [] as string[],
};

/** A post to try, as it was typed. */
export type Sample = typeof BLANK_SAMPLE;

const known = (fact: number | string) => (fact === '' ? undefined : Number(fact));

function authorOf(sample: Sample): SchemaType<'UserInput'> {
  if (sample.authorId.trim()) return { id: sample.authorId.trim() };
  const days = known(sample.daysRegistered);
  return {
    // Nobody's id, so that nothing stored about a real member plays a part.
    id: 'beadle:tried-author',
    postCount: known(sample.postCount),
    warningPoints: known(sample.warningPoints),
    likesReceived: known(sample.likesReceived),
    registeredAt: days === undefined ? undefined : new Date(Date.now() - (days + 0.5) * DAY_MS).toISOString(),
    groups: sample.groups,
  };
}

export function inputsOf(sample: Sample) {
  const { content, title, format, boardId, startsThread, isEdit, previous } = sample;
  const input = {
    content,
    title,
    format,
    boardId: boardId.trim() || undefined,
    startsThread,
    ip: sample.ip.trim() || undefined,
    author: authorOf(sample),
  };
  return { input, previous: isEdit ? { ...input, content: previous } : undefined };
}
