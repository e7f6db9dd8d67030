import 'reflect-metadata';
import { Args, Ctx, Query, Resolver } from 'type-graphql';
import type { DataSource } from 'typeorm';
import { indexBy } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { checkLimit, checkPeriod } from '../../../platform/limits';
import type { RequestContext } from '../../../platform/viewer';
import { durationSeconds } from '../../../rules/duration';
import { isAdverse } from '../../../rules/vocabulary';
import type { Rulesets } from '../rulesets/rulesets';
import { ConditionalStatistics, type HitInterval, StatisticsArgs } from './statistics.types';

const DEFAULT_PERIOD_MS = 30 * 86_400_000;
const MOST_INTERVALS = 1000;

const COUNT_HITS = `
  SELECT hit.conditional, floor(extract(epoch FROM hit.received_at - $3) * 1000 / $5)::int AS place, count(*)::int AS hits,
    (count(*) FILTER (WHERE hit.undone OR decision IS NOT NULL))::int AS reviewed,
    (count(*) FILTER (WHERE coalesce(decision = 'APPROVE' AND (hit.undone OR hit.conditional = ANY($6)), hit.undone)))::int AS overturned
  FROM beadle_inspection.hit
  LEFT JOIN beadle_inspection.decision AS later ON later.forum_id = $1 AND later.position > hit.position
    AND (later.content_type, later.entity_id, later.revision) = (hit.content_type, hit.entity_id, hit.revision)
  WHERE hit.forum_id = $1 AND hit.conditional = ANY($2) AND hit.counted AND hit.received_at >= $3 AND hit.received_at < $4
    AND ($7::text[] IS NULL OR hit.board_id = ANY($7))
  GROUP BY 1, 2`;

type Counted = Omit<HitInterval, 'start'> & { conditional: string; place: number };

@Resolver()
export class StatisticsResolver {
  constructor(
    private readonly database: DataSource,
    private readonly rulesets: Rulesets,
  ) {}

  @Allow(MODERATOR_OR_ADMIN)
  @Query(() => [ConditionalStatistics], {
    description:
      "The hits in your boards of each conditional in force, shadow and off ones too, then of Beadle's own. They go when their inspections do.",
  })
  async conditionalStatistics(
    @Args(() => StatisticsArgs) args: StatisticsArgs,
    @Ctx() { viewer: { forumId, boardIds } }: RequestContext,
  ): Promise<ConditionalStatistics[]> {
    const { since, until, intervalMs, count } = readPeriod(args);
    const { compiled } = await this.rulesets.inForce(forumId);
    const conditionals = [...compiled.conditionals, ...compiled.builtIns].filter(
      ({ name }) => args.names?.includes(name) ?? true,
    );
    const adverse = conditionals.filter(({ actions }) => actions.some(({ spec }) => isAdverse(spec)));
    const [all, overturnable] = [conditionals, adverse].map((list) => list.map(({ name }) => name));
    const rows = await this.database.query<Counted[]>(COUNT_HITS, [
      forumId,
      all,
      since,
      until,
      intervalMs,
      overturnable,
      boardIds,
    ]);
    const counted = indexBy(rows, ({ conditional, place }) => `${place} ${conditional}`);

    return conditionals.map((conditional) => {
      const { name, contentType, mode } = conditional;
      const intervals = Array.from({ length: count }, (_, place) => ({
        ...(counted.get(`${place} ${name}`) ?? { hits: 0, reviewed: 0, overturned: 0 }),
        start: new Date(since.getTime() + place * intervalMs),
      }));
      const sum = (key: 'hits' | 'reviewed' | 'overturned') =>
        intervals.reduce((total, each) => total + each[key], 0);
      const [hits, reviewed, overturned] = [sum('hits'), sum('reviewed'), sum('overturned')];
      return {
        ...{ name, contentType, mode, intervals, hits, reviewed, overturned },
        builtIn: compiled.builtIns.includes(conditional),
        overturnedShare: hits > 0 ? overturned / hits : null,
      };
    });
  }
}

function readPeriod(args: StatisticsArgs) {
  const until = args.until ?? new Date();
  const since = args.since ?? new Date(until.getTime() - DEFAULT_PERIOD_MS);
  checkPeriod(since, until);
  const intervalMs = (durationSeconds(args.interval ?? '1d') ?? Infinity) * 1000;
  if (!Number.isFinite(intervalMs))
    throw new ApiError(
      'BAD_USER_INPUT',
      'interval is a number and a unit (s, m, h, d, w or y), such as "1h".',
    );
  const count = Math.ceil((until.getTime() - since.getTime()) / intervalMs);
  checkLimit('The period', count, MOST_INTERVALS, 'intervals');
  return { since, until, intervalMs, count };
}
