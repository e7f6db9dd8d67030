import 'reflect-metadata';
import { Arg, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import { Allow, SERVICES_ONLY } from '../graphql/access';
import { Json } from '../graphql/scalars';
import { type Assessment, type Measurements, runAssessment } from './assessment';
import type { ContentDeclaration } from './declaration';
import { ActionRequest, ActionResult, FactReport, MeasureRequest } from './protocol.types';
import type { Submission } from './submission';

export interface ContentService {
  declaration: Omit<ContentDeclaration, 'assessments'>;
  assessments: readonly Assessment<MeasureRequest>[];
  actions: { apply(requests: readonly ActionRequest[]): Promise<ActionResult[]> };
  /** For a content type that has events. */
  outbox?: {
    awaiting(limit: number): Promise<Submission[]>;
    acknowledge(ids: readonly string[]): Promise<void>;
  };
  /** For a content type that is the context of another. */
  facts?: { record(reports: readonly FactReport[]): Promise<void> };
}

/** The side that every content service shows to the inspection service. Each operation takes a batch. */
@Resolver()
export class ContentResolver {
  constructor(private readonly service: ContentService) {}

  @Allow(SERVICES_ONLY)
  @Query(() => Json, { description: 'The content type with its events, context, attributes and actions.' })
  contentDeclaration(): ContentDeclaration {
    const { declaration, assessments } = this.service;
    // Leaves the functions behind, as HTTP would.
    return JSON.parse(JSON.stringify({ ...declaration, assessments })) as ContentDeclaration;
  }

  @Allow(SERVICES_ONLY)
  @Query(() => [Json], { description: 'The oldest submissions that have not been acknowledged.' })
  async awaitingSubmissions(@Arg('first', () => Int) first: number): Promise<Submission[]> {
    return (await this.service.outbox?.awaiting(first)) ?? [];
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Boolean, { description: 'Says that the inspection service has stored these submissions.' })
  async acknowledgeSubmissions(@Arg('ids', () => [ID]) ids: string[]): Promise<boolean> {
    await this.service.outbox?.acknowledge(ids);
    return true;
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Boolean, {
    description: 'Stores facts that came with a submission of another content type.',
  })
  async recordFacts(@Arg('reports', () => [FactReport]) reports: FactReport[]): Promise<boolean> {
    if (!this.service.facts) throw new Error(`A ${this.service.declaration.name} takes no reported facts.`);
    await this.service.facts.record(reports);
    return true;
  }

  @Allow(SERVICES_ONLY)
  @Query(() => [Json], { description: 'Attribute values, one object for each request.' })
  measure(
    @Arg('assessment', () => String) name: string,
    @Arg('requests', () => [MeasureRequest]) requests: MeasureRequest[],
  ): Promise<Measurements[]> {
    const assessment = this.service.assessments.find((each) => each.name === name);
    if (!assessment) throw new Error(`This service has no assessment "${name}".`);
    return runAssessment(assessment, requests);
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => [ActionResult], { description: 'Carries out actions, in order.' })
  applyActions(@Arg('requests', () => [ActionRequest]) requests: ActionRequest[]): Promise<ActionResult[]> {
    return this.service.actions.apply(requests);
  }
}
