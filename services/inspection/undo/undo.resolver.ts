import 'reflect-metadata';
import { Arg, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { ApiError } from '../../../platform/errors';
import { ADMIN_ONLY, Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { newJob } from '../../../platform/jobs/job.entity';
import { checkPeriod } from '../../../platform/limits';
import { type RequestContext, Role, type Viewer } from '../../../platform/viewer';
import { quoted } from '../../../rules/read/diagnostics';
import { Inspection } from '../log/inspection.types';
import type { InspectionLog } from '../log/inspection-log';
import { Undo, UndoInput, UndoSample } from './undo.entity';
import type { Undoer } from './undoer';

const ITS_ID = { description: "The undo's id." };
const refuse = (message: string) => new ApiError('BAD_USER_INPUT', message);

@Resolver(() => UndoSample)
export class UndoResolver {
  constructor(
    private readonly undoer: Undoer,
    private readonly log: InspectionLog,
  ) {}

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => Undo, {
    description:
      'Takes back what one cause did, and nothing else. The same conditional does not do it again unless the text changes. ' +
      'A small undo has ended when this answers; follow a large one with `undo`.',
  })
  async startUndo(
    @Arg('input', () => UndoInput, { description: 'What to undo.' }) input: UndoInput,
    @Arg('preview', () => Boolean, { nullable: true, description: 'Only say what would happen.' })
    preview: boolean | undefined,
    @Ctx() context: RequestContext,
  ): Promise<Undo> {
    const { forumId, actor } = context.viewer;
    const scope =
      typeof input.conditional === 'string'
        ? ofConditional(context.viewer, input)
        : await this.ofInspection(context, input);
    if (scope.conditional !== null && !(await this.undoer.knows(forumId, scope.conditional)))
      throw refuse(`No conditional named ${quoted(scope.conditional)} is in force or in the log.`);
    const total = await this.undoer.inScope({ ...scope, forumId }).getCount();
    const job = {
      ...newJob(forumId, total),
      ...scope,
      actor,
      preview: !!preview,
      cursor: '0',
      tallies: [],
      samples: [],
    };

    const { conditional, since, until } = scope;
    const summary = 'Undid what the conditional did in a period';
    const deeds =
      conditional === null || preview
        ? []
        : [
            {
              forumId,
              actor,
              action: 'startUndo',
              summary,
              conditionals: [conditional],
              details: { since, until },
            },
          ];
    await this.undoer.jobs.start(job, ...deeds);
    return this.undoer.jobs.awaitBriefly(job);
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Query(() => Undo, {
    nullable: true,
    description: 'An undo, with its progress. A moderator sees only their own.',
  })
  async undo(
    @Arg('id', () => ID, ITS_ID) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Undo | null> {
    const job = await this.undoer.jobs.find(viewer.forumId, id);
    return viewer.role === Role.ADMIN || job?.actor.id === viewer.actor.id ? job : null;
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Undo, {
    nullable: true,
    description: 'Stops an undo after the page under way. Null if there is no such one.',
  })
  cancelUndo(
    @Arg('id', () => ID, ITS_ID) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Undo | null> {
    return this.undoer.jobs.cancel(viewer.forumId, id);
  }

  @FieldResolver(() => Inspection, {
    nullable: true,
    description: 'That inspection. Null if it has been deleted since.',
  })
  inspection(
    @Root() { inspectionId }: UndoSample,
    @Ctx() context: RequestContext,
  ): Promise<Inspection | null> {
    return this.log.load(context, inspectionId);
  }

  private async ofInspection(
    context: RequestContext,
    { inspectionId, actionIndex = null, since, until }: UndoInput,
  ) {
    if (typeof inspectionId !== 'string') throw refuse('Name an inspection or a conditional to undo.');
    if (since ?? until) throw refuse('A period goes only with a conditional.');
    const { row } = (await this.log.load({ ...context }, inspectionId)) ?? {};
    if (!row) throw refuse('There is no inspection with that id.');
    if (actionIndex !== null && !row.actions[actionIndex])
      throw refuse(
        `The inspection has no action at ${actionIndex}. It has ${row.actions.length}, counted from 0.`,
      );
    return { inspectionId, actionIndex, conditional: null, since: null, until: null };
  }
}

function ofConditional(
  { role }: Viewer,
  { conditional = null, inspectionId, actionIndex, since, until }: UndoInput,
) {
  if (role !== Role.ADMIN)
    throw new ApiError('FORBIDDEN', 'Undoing all that a conditional did needs the role ADMIN.');
  if ((inspectionId ?? actionIndex ?? null) !== null)
    throw refuse('Name an inspection or a conditional, not both.');
  if (!since) throw refuse('Say from when on to undo the conditional, in "since".');
  const end = new Date(Math.min(until?.getTime() ?? Infinity, Date.now()));
  checkPeriod(since, end);
  return { inspectionId: null, actionIndex: null, conditional, since, until: end };
}
