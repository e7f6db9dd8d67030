import type { EntityManager } from 'typeorm';

const WORDS = 'beadle_inspection.inspection_words';
const HAS_WORDS = (text: string) => `words @@ beadle_inspection.query_of(${text})`;

/** With more matches than this, reading the log from its end finds a page sooner than sorting them would. */
const FEW = 2000;

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** The index knows words by the spaces around them. Any other text is looked for row by row. */
const isIndexed = (text: string) => /[\p{L}\p{N}]/u.test(text) && !UNSPACED.test(text);

/** The condition that an inspection, whose alias is `row`, has the parameter `search`. */
export function hasText(text: string): string {
  if (isIndexed(text)) return `(SELECT ${HAS_WORDS(':search')} FROM ${WORDS} WHERE position = row.position)`;
  // The words bring the author's name and the ids.
  const written = `concat_ws(' ', row.submission #>> '{content,title}', row.submission #>> '{content,content}',
    (SELECT array_to_string(tsvector_to_array(words), ' ') FROM ${WORDS} WHERE position = row.position))`;
  return `strpos(lower(${written}), lower(:search)) > 0`;
}

/** The positions of all inspections that have the words, if they are few. */
export async function fewWithText(
  manager: EntityManager,
  forumId: string,
  text: string,
): Promise<string[] | undefined> {
  if (!isIndexed(text)) return undefined;
  const rows = await manager.transaction(async (own) => {
    await own.query('SET LOCAL enable_bitmapscan = on');
    return own.query<{ position: string }[]>(
      `SELECT position FROM ${WORDS} WHERE forum_id = $1 AND ${HAS_WORDS('$2')} LIMIT ${FEW + 1}`,
      [forumId, text],
    );
  });
  return rows.length > FEW ? undefined : rows.map(({ position }) => position);
}
