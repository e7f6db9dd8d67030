import 'reflect-metadata';
import { parse } from 'graphql';
import { Arg, Args, Ctx, Query, Resolver } from 'type-graphql';
import type { AuditRow } from '../../../platform/audit/audit.entity';
import { AuditTrailRequest } from '../../../platform/audit/audit-trail.resolver';
import { Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { decodeCursor, type Page, PageArgs, pageSize, toPage } from '../../../platform/graphql/connection';
import type { Peers } from '../../../platform/graphql/peers';
import type { RequestContext } from '../../../platform/viewer';
import { offering } from '../../../platform/graphql/offering';
import { type AuditEntry, AuditEntryConnection, AuditFilter } from './audit.types';

const AUDIT_TRAIL = parse('query AuditTrail($request: AuditTrailRequest!) { auditTrail(request: $request) }');

/** Merges every service's entries, by time, then position, then service. */
@Resolver()
export class AuditResolver {
  private readonly services;

  constructor(private readonly peers: Peers) {
    this.services = offering(peers, AuditTrailRequest.name);
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Query(() => AuditEntryConnection, {
    description:
      'What people and rules did in your boards, newest first. Only admins see entries on accounts, tokens, settings, export and erasure.',
  })
  async auditLog(
    @Arg('filter', () => AuditFilter, { nullable: true, description: 'Which to list.' })
    filter: AuditFilter | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Page<AuditEntry>> {
    const size = pageSize(page);
    const [time, position = 0, lastService = 0] = page.after ? decodeCursor(page.after, 3).map(Number) : [];
    const pages = (await this.services()).map(async (name, service) => {
      const before =
        time === undefined
          ? null
          : {
              at: new Date(Math.min(time, Date.UTC(9999, 0))).toISOString(),
              position: String(service < lastService ? position + 1 : position),
            };
      const request = { viewer, filter: filter ?? {}, first: size + 1, before };
      const rows = await this.peers.call<AuditRow[]>(name, AUDIT_TRAIL, { request });
      return rows.map((row) => ({ ...row, createdAt: new Date(row.at), service }));
    });
    const merged = (await Promise.all(pages))
      .flat()
      .sort(
        (a, b) =>
          +b.createdAt - +a.createdAt || Number(b.position) - Number(a.position) || b.service - a.service,
      );
    return toPage(merged, size, (row) => [+row.createdAt, row.position, row.service].join(':'));
  }
}
