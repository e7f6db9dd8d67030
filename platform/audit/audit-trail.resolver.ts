import { Arg, Field, InputType, Int, Query, Resolver } from 'type-graphql';
import type { DataSource } from 'typeorm';
import { inBoards, narrow } from '../database/queries';
import { Allow, SERVICES_ONLY } from '../graphql/access';
import { Json } from '../graphql/scalars';
import { Role, type Viewer } from '../viewer';
import { AuditRow } from './audit.entity';

const CONDITIONS = {
  byPeople: '(row.actor IS NOT NULL) = :byPeople',
  actorId: `row.actor IS NOT NULL AND row.actor ->> 'id' = :actorId`,
  actions: 'row.action = ANY(:actions)',
  conditional: ':conditional = ANY(row.conditionals)',
  userId: 'row.user_id = :userId',
  since: 'row.at >= :since',
  until: 'row.at < :until',
};

export type AuditConditions = Partial<Record<keyof typeof CONDITIONS, unknown>>;

@InputType({ description: "Asks for a page of one service's audit entries." })
export class AuditTrailRequest {
  @Field(() => Json) viewer!: Viewer;
  @Field(() => Json) filter!: AuditConditions;
  @Field(() => Int) first!: number;
  @Field(() => Json, { nullable: true }) before!: { at: string; position: string } | null;
}

/** One service's part of the audit log, for the records service to merge with the others'. */
@Resolver()
export class AuditTrailResolver {
  constructor(private readonly database: DataSource) {}

  @Allow(SERVICES_ONLY)
  @Query(() => [Json], { description: 'The entries that a viewer may see, newest first.' })
  auditTrail(
    @Arg('request', () => AuditTrailRequest) { viewer, filter, first, before }: AuditTrailRequest,
  ): Promise<AuditRow[]> {
    const query = narrow(inBoards(this.database.getRepository(AuditRow), viewer), CONDITIONS, filter);
    if (viewer.role !== Role.ADMIN) query.andWhere('NOT row.admin_only');
    if (before) query.andWhere('(row.at, row.position) < (:at, CAST(:position AS bigint))', before);
    return query.orderBy('row.at', 'DESC').addOrderBy('row.position', 'DESC').limit(first).getMany();
  }
}
