import 'reflect-metadata';
import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Repository } from 'typeorm';
import { readPage } from '../../../platform/database/pages';
import { ADMIN_ONLY, Allow } from '../../../platform/graphql/access';
import { connectionOf, type Page, PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext } from '../../../platform/viewer';
import { Inspection } from '../log/inspection.types';
import type { InspectionLog } from '../log/inspection-log';
import { Backtest, BacktestFinding } from './backtest.entity';
import { BacktestChange, BacktestInput } from './backtest.types';
import type { Backtester } from './backtester';

const ITS_ID = { description: "The backtest's id." };
const BacktestFindingConnection = connectionOf(BacktestFinding);

@Resolver(() => Backtest)
export class BacktestResolver {
  constructor(
    private readonly backtester: Backtester,
    private readonly stored: Repository<BacktestFinding>,
  ) {}

  @Allow(ADMIN_ONLY)
  @Mutation(() => Backtest, {
    description:
      'Starts running a draft on the log, with the facts as they were then. It acts on nothing, and asks no paid service.',
  })
  startBacktest(
    @Arg('input', () => BacktestInput, { description: 'What to run, and on what.' }) input: BacktestInput,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Backtest> {
    return this.backtester.start(viewer.forumId, input);
  }

  @Allow(ADMIN_ONLY)
  @Query(() => Backtest, {
    nullable: true,
    description: 'A backtest, with its progress and its results so far.',
  })
  backtest(
    @Arg('id', () => ID, ITS_ID) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Backtest | null> {
    return this.backtester.jobs.find(viewer.forumId, id);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Backtest, {
    nullable: true,
    description: 'Stops a backtest, and keeps its results so far. Null if there is no such one.',
  })
  cancelBacktest(
    @Arg('id', () => ID, ITS_ID) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Backtest | null> {
    return this.backtester.jobs.cancel(viewer.forumId, id);
  }

  @FieldResolver(() => BacktestFindingConnection, {
    description: 'The posts that the draft treats differently, newest first.',
  })
  findings(
    @Root() { id }: Backtest,
    @Arg('change', () => BacktestChange, {
      nullable: true,
      description: 'Only those that differ in this way.',
    })
    change: BacktestChange | undefined,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<BacktestFinding>> {
    return readPage(
      this.stored.createQueryBuilder('row').where({ backtestId: id, ...(change && { change }) }),
      'position',
      page,
    );
  }
}

@Resolver(() => BacktestFinding)
export class FindingResolver {
  constructor(private readonly log: InspectionLog) {}

  @FieldResolver(() => Inspection, {
    nullable: true,
    description: 'The event as it was logged, with its text. Null if it has been deleted since.',
  })
  inspection(
    @Root() { inspectionId }: BacktestFinding,
    @Ctx() context: RequestContext,
  ): Promise<Inspection | null> {
    return this.log.load(context, inspectionId);
  }
}
