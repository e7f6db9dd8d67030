import { randomBytes, randomUUID } from 'node:crypto';
import type { EntityManager, Repository } from 'typeorm';
import { audit, type Deed } from '../../../platform/audit/audit';
import { insertRows } from '../../../platform/database/insert-rows';
import { ApiError } from '../../../platform/errors';
import type { Outbound } from '../../../platform/http/outbound';
import { THE_FORUM } from '../../../platform/outgoing/outgoing';
import type { Viewer } from '../../../platform/viewer';
import { missingEndpoint } from '../queue/matters';
import { hurryWaiting, failWaiting } from '../queue/waiting';
import { type Intake, lockIntake } from '../queue/intake';
import { EndpointKind, EndpointRow, HEALTHY } from './endpoint.entity';
import { type EndpointInput, settingsFrom } from './endpoint.input';
import { describeEndpoint, type SavedEndpoint } from './endpoint.types';

const FORMER_SECRET_MS = 24 * 3_600_000;
const SIGNED_KINDS = [EndpointKind.WEBHOOK, EndpointKind.DISCOURSE];

const newSecret = () => `whsec_${randomBytes(32).toString('base64')}`;

const blankEndpoint = (forumId: string, name: string, kind: EndpointKind): EndpointRow => ({
  ...{
    forumId,
    name,
    kind,
    id: randomUUID(),
    url: null,
    software: null,
    supports: null,
    lastContactAt: null,
  },
  secret: SIGNED_KINDS.includes(kind) ? newSecret() : null,
  formerSecret: null,
  ...{ api: null, createdAt: new Date(), lastEventAt: null, nextCallAt: null },
  ...HEALTHY,
});

/** Each forum's endpoints, as admins and feed readers set them. */
export class Endpoints {
  constructor(
    private readonly rows: Repository<EndpointRow>,
    private readonly intake: Intake,
    private readonly outbound: Outbound,
  ) {}

  list(forumId: string): Promise<EndpointRow[]> {
    return this.rows.find({ where: { forumId }, order: { name: 'ASC' } });
  }

  async get(forumId: string, name: string): Promise<EndpointRow> {
    return known(name, await this.rows.findOneBy({ forumId, name }));
  }

  /** What waited for it is tried again at once. */
  set(viewer: Viewer, name: string, input: EndpointInput): Promise<SavedEndpoint> {
    return this.change(viewer, name, async (manager, found) => {
      const before = found?.kind === input.kind ? found : undefined;
      const settings = settingsFrom(name, input, before, this.outbound);
      const row = { ...(before ?? blankEndpoint(viewer.forumId, name, input.kind)), ...settings, ...HEALTHY };
      await store(manager, viewer, row, { action: 'setEndpoint', summary: `Set the endpoint "${name}"` });
      await hurryWaiting(manager, row);
      return { endpoint: describeEndpoint(row), secret: before ? null : row.secret };
    });
  }

  openFeed(viewer: Viewer, reader: Pick<EndpointRow, 'software' | 'supports'>): Promise<EndpointRow> {
    return this.change(viewer, THE_FORUM, async (manager, before) => {
      if (before && before.kind !== EndpointKind.FEED)
        throw new ApiError(
          'CONFLICT',
          `An admin has set the forum's endpoint to the kind ${before.kind}. They must remove it, or make it a feed, first.`,
        );
      const row = { ...(before ?? blankEndpoint(viewer.forumId, THE_FORUM, EndpointKind.FEED)), ...reader };
      await store(
        manager,
        viewer,
        row,
        before ? undefined : { action: 'openFeed', summary: 'Opened the feed' },
      );
      return row;
    });
  }

  rotateSecret(viewer: Viewer, name: string): Promise<SavedEndpoint> {
    return this.change(viewer, name, async (manager, found) => {
      const before = known(name, found);
      if (!before.secret)
        throw new ApiError('BAD_USER_INPUT', `An endpoint of the kind ${before.kind} has no secret.`);
      const until = new Date(Date.now() + FORMER_SECRET_MS).toISOString();
      const row = { ...before, secret: newSecret(), formerSecret: { secret: before.secret, until } };
      const summary = `Gave the endpoint "${name}" a new secret`;
      await store(manager, viewer, row, { action: 'rotateEndpointSecret', summary });
      return { endpoint: describeEndpoint(row), secret: row.secret };
    });
  }

  /** What waited for it fails, and can be sent again if it comes back. */
  remove(viewer: Viewer, name: string): Promise<EndpointRow> {
    return this.change(viewer, name, async (manager, found) => {
      const row = known(name, found);
      await manager.delete(EndpointRow, { id: row.id });
      await failWaiting(manager, row, 'Its endpoint was removed.');
      await record(manager, viewer, row, {
        action: 'removeEndpoint',
        summary: `Removed the endpoint "${name}"`,
      });
      return row;
    });
  }

  /** After a test that it has passed. */
  markHealthy(row: EndpointRow): Promise<void> {
    return this.rows.manager.transaction(async (manager) => {
      await manager.update(EndpointRow, { id: row.id }, HEALTHY);
      await hurryWaiting(manager, row);
    });
  }

  /** Actions that were taken before the change are sorted by the endpoints as they were. */
  private async change<Result>(
    { forumId }: Viewer,
    name: string,
    work: (manager: EntityManager, found: EndpointRow | null) => Promise<Result>,
  ): Promise<Result> {
    await this.intake.drain(forumId);
    return this.rows.manager.transaction(async (manager) => {
      await lockIntake(manager, [{ forumId }]);
      return work(
        manager,
        await manager.findOne(EndpointRow, { where: { forumId, name }, lock: { mode: 'pessimistic_write' } }),
      );
    });
  }
}

type What = Pick<Deed, 'action' | 'summary'>;

function known(name: string, row: EndpointRow | null): EndpointRow {
  if (row) return row;
  throw new ApiError('BAD_USER_INPUT', missingEndpoint(name));
}

async function store(manager: EntityManager, viewer: Viewer, row: EndpointRow, what?: What): Promise<void> {
  await insertRows(manager, EndpointRow, [row], 'replace');
  if (what) await record(manager, viewer, row, what);
}

function record(manager: EntityManager, { forumId, actor }: Viewer, row: EndpointRow, what: What) {
  const { name, kind, origin } = describeEndpoint(row);
  return audit(manager, { forumId, actor, ...what, adminOnly: true, details: { name, kind, origin } });
}
