import 'reflect-metadata';
import { Field, Float, Int, ObjectType, registerEnumType } from 'type-graphql';
import { IsNull, Not, type Repository } from 'typeorm';
import { watch } from '../../../platform/async/watch';
import { audit } from '../../../platform/audit/audit';
import { indexBy } from '../../../platform/collections';
import type { Signals } from '../../../platform/database/signals';
import { ApiError } from '../../../platform/errors';
import type { Viewer } from '../../../platform/viewer';
import { DEFAULT_SHARE, hasBreaker } from '../../../rules/breaker';
import { quoted } from '../../../rules/read/diagnostics';
import type { Rulesets } from '../rulesets/rulesets';
import { afresh } from './arm-breakers';
import { BreakerRow, breakersTopic, isWatching, watchEnd } from './breaker.entity';

enum BreakerState {
  WATCHING = 'WATCHING',
  TRIPPED = 'TRIPPED',
  RESTING = 'RESTING',
}
registerEnumType(BreakerState, {
  name: 'BreakerState',
  description: 'What a breaker is doing.',
  valuesConfig: {
    WATCHING: { description: 'It trips if the conditional hits an unusual share of traffic.' },
    TRIPPED: {
      description: 'Removals and bans are turned into holds, until it is reset or the conditional changes.',
    },
    RESTING: {
      description: 'The conditional has gone unchanged for a week, and does not ask to be watched for good.',
    },
  },
});

@ObjectType({
  simpleResolvers: true,
  description: 'The guard on a live conditional that removes, refuses, suspends or bans.',
})
export class Breaker {
  @Field(() => String, { description: "The conditional's name." }) conditional!: string;
  @Field(() => BreakerState, { description: 'What it is doing.' }) state!: BreakerState;
  @Field(() => Date, {
    description: 'When the conditional, or a list or setting that it reads, last changed.',
  })
  changedAt!: Date;
  @Field(() => Date, { nullable: true, description: 'When it stops watching. Null for never.' })
  watchesUntil!: Date | null;
  @Field(() => Float, {
    description:
      "The share at which it trips. Unless the ruleset sets it, the share must also be twice the conditional's usual one.",
  })
  share!: number;
  @Field(() => Int, { description: 'How many events the share is taken over.' }) minimum!: number;
  @Field(() => Date, { nullable: true, description: 'When it tripped.' }) trippedAt!: Date | null;
  @Field(() => Float, { nullable: true, description: 'The share that tripped it.' }) trippedShare!:
    number | null;
}

/** Shows and resets a forum's breakers. */
export class Breakers {
  constructor(
    private readonly rows: Repository<BreakerRow>,
    private readonly rulesets: Rulesets,
    private readonly signals: Signals,
  ) {}

  async list(forumId: string): Promise<Breaker[]> {
    const [rows, { compiled }] = await Promise.all([
      this.rows.findBy({ forumId }),
      this.rulesets.inForce(forumId),
    ]);
    const byName = indexBy(rows, ({ conditional }) => conditional);
    return [...indexBy(compiled.conditionals.filter(hasBreaker), ({ name }) => name).values()].flatMap(
      ({ name, breaker }) => {
        const row = byName.get(name);
        if (!row) return [];
        const { conditional, changedAt, trippedAt, trippedShare } = row;
        const untripped = isWatching(row, breaker) ? BreakerState.WATCHING : BreakerState.RESTING;
        return {
          ...{ conditional, changedAt, trippedAt, trippedShare },
          state: trippedAt ? BreakerState.TRIPPED : untripped,
          watchesUntil: watchEnd(row, breaker),
          share: breaker.share ?? DEFAULT_SHARE,
          minimum: breaker.minimum,
        };
      },
    );
  }

  follow(forumId: string): AsyncIterable<Breaker[]> {
    return watch(this.signals, breakersTopic(forumId), () => this.list(forumId));
  }

  async reset({ forumId, actor }: Viewer, conditional: string): Promise<Breaker> {
    await this.rows.manager.transaction(async (manager) => {
      const tripped = { forumId, conditional, trippedAt: Not(IsNull()) };
      const { affected } = await manager.update(BreakerRow, tripped, await afresh(manager, forumId));
      if (affected)
        await audit(manager, {
          forumId,
          actor,
          action: 'resetBreaker',
          summary: 'Reset the breaker',
          conditionals: [conditional],
        });
    });
    this.signals.send(breakersTopic(forumId));
    const breaker = (await this.list(forumId)).find((each) => each.conditional === conditional);
    if (!breaker)
      throw new ApiError('BAD_USER_INPUT', `No conditional named ${quoted(conditional)} has a breaker.`);
    return breaker;
  }
}
