import { MoreThan, type Repository } from 'typeorm';
import { nextBeat } from '../../../platform/async/beat';
import { Bell } from '../../../platform/async/bell';
import { closableStream } from '../../../platform/async/streams';
import { extended, indexBy } from '../../../platform/collections';
import type { Signals } from '../../../platform/database/signals';
import { ApiError, isTransient } from '../../../platform/errors';
import { decodeCursor, encodeCursor } from '../../../platform/graphql/connection';
import type { Viewer } from '../../../platform/viewer';
import { type InspectionRow, InspectionStatus, UNDECIDED } from '../log/inspection.entity';
import type { InspectionFilter } from '../log/inspection.filter';
import { type Inspection, inspectionOf } from '../log/inspection.types';
import type { InspectionLog } from '../log/inspection-log';
import { type StatusChange, statusTopic, STREAM_RETENTION_MS } from './status-change.entity';
import { type Stretch, Tail } from './tail';

const CHANGES_PER_READ = 200;
const LOOK_EVERY_MS = 1000;
/** In a flood, changes are read this often, and so in bursts. */
const PAUSE_MS = 50;

const FINAL = [InspectionStatus.COMPLETED, InspectionStatus.FAILED];

/** Each subscriber reads the stored changes from its own position, so it misses none and sees them in order. */
export class StatusStream {
  /** By all that decides what a subscriber sees. */
  private readonly tails = new Map<string, Tail<Inspection>>();

  constructor(
    private readonly changes: Repository<StatusChange>,
    private readonly log: InspectionLog,
    private readonly signals: Signals,
  ) {}

  async follow(
    viewer: Viewer,
    filter: InspectionFilter,
    after?: string | null,
  ): Promise<AsyncIterable<Inspection>> {
    const start = after ? positionOf(after) : await this.latestPosition(viewer);
    return closableStream((closed) => this.events(viewer, filter, Number(start), closed));
  }

  private async *events(viewer: Viewer, filter: InspectionFilter, start: number, closed: AbortSignal) {
    const key = JSON.stringify([viewer.forumId, viewer.boardIds, filter]);
    const tail = this.tails.get(key) ?? new Tail((position) => this.readAfter(position, viewer, filter));
    this.tails.set(key, tail);
    tail.readers++;

    const bell = new Bell();
    const stopListening = this.signals.listen(statusTopic(viewer.forumId), bell.ring);
    closed.addEventListener('abort', bell.ring);
    try {
      for (let position = start; !closed.aborted;) {
        const read = await tail.after(position).catch((error: unknown) => {
          if (!isTransient(error)) throw error;
        });
        for (const inspection of read?.items ?? []) yield inspection;
        const hasMoved = !!read && read.position > position;
        position = read?.position ?? position;
        if (read?.hasMore) continue;
        // A read that was shared may have begun before the last ring.
        await (hasMoved ? nextBeat(PAUSE_MS) : bell.wait(LOOK_EVERY_MS));
      }
    } finally {
      stopListening();
      if (--tail.readers === 0) this.tails.delete(key);
    }
  }

  private async readAfter(
    from: number,
    viewer: Viewer,
    filter: InspectionFilter,
  ): Promise<Stretch<Inspection>> {
    const changes = await this.changes.find({
      where: { forumId: viewer.forumId, position: MoreThan(String(from)) },
      order: { position: 'ASC' },
      take: CHANGES_PER_READ,
    });
    const wanted = changes.filter(({ status }) => admits(filter, status));
    const ids = [...new Set(wanted.map(({ inspectionId }) => inspectionId))];
    const query = this.log
      .matching(viewer, { ...filter, statuses: null })
      .andWhere('row.id = ANY(:ids)', { ids });
    const rows = indexBy(ids.length > 0 ? await query.getMany() : [], ({ id }) => id);
    return {
      from,
      items: wanted.flatMap((change) => {
        const row = rows.get(change.inspectionId);
        return row ? { position: Number(change.position), item: Object.freeze(asOf(change, row)) } : [];
      }),
      to: Number(changes.at(-1)?.position ?? from),
      hasMore: changes.length === CHANGES_PER_READ,
    };
  }

  private async latestPosition({ forumId }: Viewer): Promise<string> {
    const latest = await this.changes.findOne({ where: { forumId }, order: { position: 'DESC' } });
    return latest?.position ?? '0';
  }
}

/** An event before the end shows no outcome, so it cannot match a filter on one. */
function admits(
  { statuses, verdicts, conditional, action, acted, heldByBreaker, looped }: InspectionFilter,
  status: InspectionStatus,
): boolean {
  if (statuses && !statuses.includes(status)) return false;
  return (
    FINAL.includes(status) ||
    (verdicts ?? conditional ?? action ?? acted ?? heldByBreaker ?? looped ?? null) === null
  );
}

/** The row may have moved on since. An event shows the inspection as it was then. */
function asOf({ status, position, changedAt }: StatusChange, row: InspectionRow): Inspection {
  const then = FINAL.includes(status) ? row : { ...row, ...UNDECIDED, status };
  return extended(inspectionOf(then), { streamCursor: encodeCursor(position, changedAt.getTime()) });
}

function positionOf(cursor: string): string {
  const [position = '0', time] = decodeCursor(cursor, 2);
  if (Number(time) < Date.now() - STREAM_RETENTION_MS) {
    const message =
      'The stream keeps one day, and "after" is older. Catch up with the inspections query, then subscribe anew.';
    throw new ApiError('BAD_USER_INPUT', message);
  }
  return position;
}
