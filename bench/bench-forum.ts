import { setTimeout as sleep } from 'node:timers/promises';
import type { ForumTraffic } from './forum-traffic';
import type { Run } from './load';
import type { Running } from './rig';

const PUBLISH = 'mutation ($source: String!) { publishRuleset(source: $source) { version } }';
const SUBMIT = `mutation SubmitPost($input: PostInput!, $key: String) {
  submitPost(input: $input, idempotencyKey: $key) { id inspection { id status verdict actions { name state } } }
}`;
const SUBMIT_ALL = 'mutation SubmitPosts($inputs: [PostInput!]!) { submitPosts(inputs: $inputs) { id } }';
const BATCH = 500;

const IS_BUSY = `
  (SELECT FROM beadle_post.submission WHERE awaiting IS NOT NULL ORDER BY forum_id, position LIMIT 1) UNION ALL
  (SELECT FROM beadle_inspection.inspection WHERE finished_at IS NULL ORDER BY forum_id, position LIMIT 1)`;

interface Answer {
  inspection: { status: string } | null;
}

export async function untilIdle({ sql }: Running): Promise<void> {
  while ((await sql(IS_BUSY)).length > 0) await sleep(50);
}

/** A forum that sends the benchmark's posts to one Beadle, and checks what comes of them. */
export class BenchForum {
  /** `sent` is how many posts the database holds already. */
  constructor(
    readonly beadle: Running,
    private readonly traffic: ForumTraffic,
    public sent = 0,
  ) {}

  async publish(source: string): Promise<void> {
    await this.beadle.send(PUBLISH, { source });
  }

  readonly askForVerdict = async (): Promise<void> => {
    this.sent++;
    const input = this.traffic.next();
    const { inspection } = await this.beadle.send<Answer>(SUBMIT, { input, key: input.id });
    if (inspection?.status !== 'COMPLETED')
      throw new Error(`An answer came without a finished inspection: ${JSON.stringify(inspection)}`);
  };

  /** Until the last is inspected, and its actions are applied. */
  async sendInBatches(count: number): Promise<Pick<Run, 'requests' | 'perSecond'>> {
    const started = performance.now();
    for (let left = count; left > 0; left -= BATCH) {
      const inputs = Array.from({ length: Math.min(BATCH, left) }, () => this.traffic.next());
      this.sent += (await this.beadle.send<unknown[]>(SUBMIT_ALL, { inputs })).length;
    }
    await untilIdle(this.beadle);
    return { requests: count, perSecond: (count * 1000) / (performance.now() - started) };
  }

  async fillTo(posts: number): Promise<void> {
    while (this.sent < posts) await this.sendInBatches(Math.min(16 * BATCH, posts - this.sent));
  }

  /** Throws unless every post has one completed inspection, with no failed action. Returns the share acted on. */
  async audit(): Promise<number> {
    const [counts] = await this.beadle.sql<{ completed: number; acted: number }>(`
      SELECT count(*)::int AS completed, (count(*) FILTER (WHERE actions @> '[{"state": "APPLIED"}]'))::int AS acted
      FROM beadle_inspection.inspection
      WHERE content_type = 'post' AND status = 'COMPLETED' AND incomplete = '{}' AND NOT actions @> '[{"state": "FAILED"}]'`);
    if (counts?.completed !== this.sent)
      throw new Error(`${this.sent} posts have ${counts?.completed} sound inspections.`);
    const share = counts.acted / counts.completed;
    if (share < 0.05 || share > 0.15)
      throw new Error(`The rules acted on ${share} of the posts, and not on about a tenth.`);
    return share;
  }

  /** Tables and indexes, by service, for each post. */
  async bytesStored(): Promise<Record<string, number>> {
    const rows = await this.beadle.sql<{ service: string; bytes: number }>(`
      SELECT substr(schemaname, 8) AS service, sum(pg_total_relation_size(relid))::float8 AS bytes
      FROM pg_stat_user_tables GROUP BY ROLLUP (1) ORDER BY 2 DESC`);
    return Object.fromEntries(
      rows.map(({ service, bytes }) => [service ?? 'total', Math.round(bytes / this.sent)]),
    );
  }
}
