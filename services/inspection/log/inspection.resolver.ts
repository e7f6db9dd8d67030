import 'reflect-metadata';
import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import { type Page, PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext } from '../../../platform/viewer';
import { explainAssessments, explainTrace } from '../judging/explanation';
import { AssessmentResult, ConditionalTrace } from '../judging/explanation.types';
import { InspectionFilter } from './inspection.filter';
import { Inspection, InspectionConnection } from './inspection.types';
import type { InspectionLog } from './inspection-log';
import type { Outlines } from './outlines';

@Resolver(() => Inspection)
export class InspectionResolver {
  constructor(
    private readonly log: InspectionLog,
    private readonly outlines: Outlines,
  ) {}

  @Allow(EVERY_ROLE)
  @Query(() => Inspection, {
    nullable: true,
    description: 'One inspection. Null if it is not known, pruned, or not in your boards.',
  })
  inspection(
    @Arg('id', () => ID, { description: "Its id, or its submission's." }) id: string,
    @Ctx() context: RequestContext,
  ): Promise<Inspection | null> {
    return this.log.load(context, id);
  }

  @Allow(EVERY_ROLE)
  @Query(() => InspectionConnection, { description: 'The inspection log for your boards, newest first.' })
  inspections(
    @Arg('filter', () => InspectionFilter, { nullable: true, description: 'Which to list.' })
    filter: InspectionFilter | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Page<Inspection>> {
    return this.log.page(viewer, filter ?? {}, page);
  }

  @FieldResolver(() => [ConditionalTrace], {
    description: 'Each conditional that ran, with each value and result.',
  })
  async trace(@Root() { row }: Inspection, @Ctx() context: RequestContext): Promise<ConditionalTrace[]> {
    const outline = row.outlineId === null ? null : await this.outlines.load(context, row.outlineId);
    return outline
      ? explainTrace(outline.conditionals, row.trace, row.assessments, row.submission.previous !== null)
      : [];
  }

  @FieldResolver(() => [AssessmentResult], {
    description: 'What each assessment that ran found, apart from the unlogged ones.',
  })
  assessments(@Root() { row }: Inspection): AssessmentResult[] {
    return explainAssessments(row.assessments);
  }
}
