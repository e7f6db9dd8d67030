import 'reflect-metadata';
import { Arg, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import { Allow, SERVICES_ONLY } from '../graphql/access';
import { Json } from '../graphql/scalars';
import type { Outgoing } from '../outgoing/outgoing';
import type { ActionDeclaration } from './action';
import { type Assessment, type Measurements, runAssessment } from './assessment';
import type { ContentDeclaration } from './declaration';
import type { EffectLedger } from './effect-ledger';
import type { Outbox, Taken } from './outbox';
import {
  ActionRequest,
  ActionResult,
  type FactReport,
  type MeasureRequest,
  RaisedEvent,
  UndoRequest,
  UndoResult,
} from './protocol.types';

export interface ContentService {
  declaration: Omit<ContentDeclaration, 'assessments' | 'actions'> & {
    actions: readonly ActionDeclaration[];
  };
  assessments: readonly Assessment<MeasureRequest>[];
  actions: Pick<EffectLedger, 'apply' | 'undo' | 'outgoing'>;
  /** For a content type that has events. */
  outbox?: Pick<Outbox, 'forums' | 'take'>;
  /** For a content type that is the context of another. */
  facts?: { record(reports: readonly FactReport[]): Promise<unknown> };
  /** For one whose events Beadle raises. Returns the submissions' ids. */
  raise?(events: readonly RaisedEvent[]): Promise<string[]>;
  /** For one that has criteria, so that all its entities can be recalculated. */
  entities?: {
    count(forumId: string): Promise<number>;
    idsAfter(forumId: string, after: string, first: number): Promise<string[]>;
  };
}

/** The side that every content service shows to the inspection and delivery services. Each operation takes a batch. */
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
  @Query(() => [ID], { description: 'The forums that have submissions which have not been acknowledged.' })
  async awaitingForums(): Promise<string[]> {
    return (await this.service.outbox?.forums()) ?? [];
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Json, {
    description:
      "Says which submissions the inspection service has stored, and gives each forum's oldest others.",
  })
  takeSubmissions(
    @Arg('acknowledged', () => [ID]) acknowledged: string[],
    @Arg('forumIds', () => [ID]) forumIds: string[],
    @Arg('first', () => Int) first: number,
  ): Promise<Taken> {
    return this.part('outbox').take({ acknowledged, forumIds, first });
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Boolean, {
    description: 'Stores facts that came with a submission of another content type.',
  })
  async recordFacts(@Arg('reports', () => Json) reports: FactReport[]): Promise<boolean> {
    await this.part('facts').record(reports);
    return true;
  }

  @Allow(SERVICES_ONLY)
  @Query(() => Json, { description: 'Attribute values, one object for each request.' })
  measure(
    @Arg('assessment', () => String) name: string,
    @Arg('requests', () => Json) requests: MeasureRequest[],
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

  @Allow(SERVICES_ONLY)
  @Mutation(() => [UndoResult], { description: 'Takes actions back, or says what that would do.' })
  undoActions(
    @Arg('requests', () => [UndoRequest]) requests: UndoRequest[],
    @Arg('preview', () => Boolean) preview: boolean,
  ): Promise<UndoResult[]> {
    return this.service.actions.undo(requests, preview);
  }

  @Allow(SERVICES_ONLY)
  @Query(() => [Json], { description: 'The oldest deliveries that have not been acknowledged.' })
  awaitingOutgoing(@Arg('first', () => Int) first: number): Promise<Outgoing[]> {
    return this.service.actions.outgoing.awaiting(first);
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Boolean, { description: 'Says that these will go to a forum, which may report them back.' })
  async expectEchoes(@Arg('ids', () => [ID]) ids: string[]): Promise<boolean> {
    await this.service.actions.outgoing.expectEchoes(ids);
    return true;
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Boolean, { description: 'Says that the delivery service has taken these deliveries.' })
  async acknowledgeOutgoing(@Arg('ids', () => [ID]) ids: string[]): Promise<boolean> {
    await this.service.actions.outgoing.acknowledge(ids);
    return true;
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => [ID], {
    description: "Stores events for inspection, each once. Returns the submissions' ids.",
  })
  raiseEvents(@Arg('events', () => [RaisedEvent]) events: RaisedEvent[]): Promise<string[]> {
    return this.part('raise')(events);
  }

  @Allow(SERVICES_ONLY)
  @Query(() => Int, { description: 'How many entities a forum has.' })
  entityCount(@Arg('forumId', () => ID) forumId: string): Promise<number> {
    return this.part('entities').count(forumId);
  }

  @Allow(SERVICES_ONLY)
  @Query(() => [ID], { description: "A forum's entities, in a lasting order." })
  entityIds(
    @Arg('forumId', () => ID) forumId: string,
    @Arg('after', () => String) after: string,
    @Arg('first', () => Int) first: number,
  ): Promise<string[]> {
    return this.part('entities').idsAfter(forumId, after, first);
  }

  private part<Name extends keyof ContentService>(name: Name): NonNullable<ContentService[Name]> {
    const part = this.service[name];
    if (!part) throw new Error(`The ${this.service.declaration.name} service has no "${name}".`);
    return part;
  }
}
