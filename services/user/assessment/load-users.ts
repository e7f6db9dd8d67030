import type { DataSource } from 'typeorm';
import { extended, forumKey, zip } from '../../../platform/collections';
import type { Asked } from '../../../platform/content/assessment';
import { isUndone } from '../../../platform/content/effect.entity';
import type { EffectLedger } from '../../../platform/content/effect-ledger';
import type { FactStore } from '../../../platform/content/fact-store';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import { blankEntity, factsFor } from '../../../platform/content/reported.entity';
import { judgedAt } from '../../../platform/content/submission';
import { countEvents } from '../events/count-events';
import { warn } from '../sanctions/sanction.actions';
import { Standing } from '../standing';
import type { UserFacts } from '../user.entity';
import { tallyFor } from './metrics';

export interface LoadedUser {
  id: string;
  user: Standing;
  /** The moment that it is judged at, in milliseconds. */
  at: number;
  /** From the user's events, for the attributes that need it. */
  counted: ReadonlyMap<Asked, number>;
  /** In a backtest: the facts that cannot be told for then. */
  lost: readonly string[];
}

export interface UserSources {
  database: DataSource;
  users: FactStore<UserFacts>;
  effects: EffectLedger;
}

export const startOfWindow = (at: number, { windowSeconds }: Asked) =>
  windowSeconds === undefined ? undefined : at - windowSeconds * 1000;

export async function loadUsers(
  { database, users, effects }: UserSources,
  requests: readonly (MeasureRequest & { asked: Asked[] })[],
): Promise<LoadedUser[]> {
  const keys = requests.flatMap(({ submission, entityId }) =>
    submission.example ? [] : [[submission.forumId, entityId] as const],
  );
  const evenEnded = requests.some(({ submission }) => submission.past) ? effects.actionNames : [warn.name];
  const [rows, active] = await Promise.all([users.find(keys), effects.activeOn(keys, evenEnded)]);

  const loaded = requests.map(({ submission, entityId: id }) => {
    const key = forumKey(submission.forumId, id);
    const stored = rows.get(key) ?? blankEntity<UserFacts>(submission.forumId, id);
    // Later events may have reported since. This one is judged by the facts that came with it.
    const report = submission.context.user?.report ?? {};
    const isNewTotal = 'warningPoints' in report && report.warningPoints !== stored.facts.warningPoints;
    const changedAt = isNewTotal ? { warningPoints: Date.parse(submission.receivedAt) } : stored.changedAt;
    const { facts, lost } = factsFor(stored, report, submission);
    const { withoutUndone: keys } = submission;
    const own = (active.get(key) ?? []).filter(
      (effect) => !keys || !(isUndone(effect) || keys.includes(effect.key)),
    );
    const then = submission.past ? new Date(submission.receivedAt) : undefined;
    // Which of Beadle's warnings a total includes depends on when it was first reported, which only the latest says.
    const isOldTotal = then && (stored.changedAt.warningPoints ?? 0) > then.getTime();
    if (isOldTotal && own.some(({ action }) => action === warn.name)) lost.push('warningPoints');
    return {
      id,
      user: new Standing({ ...stored, facts, changedAt }, own, then),
      at: judgedAt(submission),
      lost,
    };
  });

  const questions = zip(requests, loaded).flatMap(([{ submission, asked }, { id, user, at }]) =>
    asked.flatMap((each) => {
      const tally = submission.example ? undefined : tallyFor(user.facts, each);
      const since = startOfWindow(at, each);
      const position = submission.contentType === 'user' ? submission.position : null;
      return tally
        ? {
            each,
            question: {
              ...tally,
              forumId: submission.forumId,
              userId: id,
              position,
              since: since === undefined ? since : new Date(since),
              until: submission.past ? new Date(submission.receivedAt) : undefined,
            },
          }
        : [];
    }),
  );
  const totals = await countEvents(
    database,
    questions.map(({ question }) => question),
  );
  const counted = new Map(zip(questions, totals).map(([{ each }, total]) => [each, total]));
  return loaded.map((input) => extended(input, { counted }));
}
