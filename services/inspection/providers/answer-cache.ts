import type { Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { forumKey, indexBy } from '../../../platform/collections';
import { insertRows } from '../../../platform/database/insert-rows';
import { rowsWith } from '../../../platform/database/rows';
import { AnswerRow, type ProviderAnswer } from './provider.entity';

type Key = Pick<AnswerRow, 'forumId' | 'digest'>;

/** In the database, so that a post screened on one replica and submitted to another is paid for once. */
export class AnswerCache {
  private readonly reader = sharedLoader(async (keys: readonly Key[]) => {
    const rows = await rowsWith(
      this.answers.manager,
      AnswerRow,
      'digest',
      keys.map(({ forumId, digest }) => [forumId, digest]),
      { where: 'expires_at > now()' },
    );
    const found = indexBy(rows, ({ forumId, digest }) => forumKey(forumId, digest));
    return keys.map(({ forumId, digest }) => found.get(forumKey(forumId, digest))?.answer);
  });

  private readonly writer = sharedLoader(async (rows: readonly AnswerRow[]) => {
    // In one order, so that two replicas cannot deadlock.
    const distinct = [...indexBy(rows, ({ forumId, digest }) => forumKey(forumId, digest))]
      .sort()
      .map(([, row]) => row);
    await insertRows(this.answers.manager, AnswerRow, distinct, 'replace');
    return [...rows];
  });

  constructor(private readonly answers: Repository<AnswerRow>) {}

  get(key: Key): Promise<ProviderAnswer | undefined> {
    return this.reader.load(key);
  }

  async set(key: Key, answer: ProviderAnswer, keepMs: number): Promise<void> {
    await this.writer.load({ ...key, answer, expiresAt: new Date(Date.now() + keepMs) });
  }

  async forget(key: Key): Promise<void> {
    await this.answers.delete(key);
  }
}
