import { setTimeout as sleep } from 'node:timers/promises';
import { zip } from '../../platform/collections';
import { ApiError } from '../../platform/errors';
import type { Client } from '../client';
import type { BadRow } from './export-row';
import type { ReplayedPost } from './to-posts';

const SUBMIT = `mutation ($inputs: [PostInput!]!, $keys: [String!]) {
  submitPosts(inputs: $inputs, idempotencyKeys: $keys) {
    repeated
    inspection { status verdict monitored error matchedConditionals actions { name state } }
  }
}`;

const RETRY_DELAYS_MS = [250, 500, 1000, 2000, 4000, 8000, 8000, 8000];

export interface Moderated {
  repeated: boolean;
  inspection: {
    status: string;
    verdict: string;
    monitored: boolean;
    error: string | null;
    matchedConditionals: string[];
    actions: { name: string; state: string }[];
  };
}

type Receipt = Omit<Moderated, 'inspection'> & { inspection: Moderated['inspection'] | null };

/** Sends one batch and waits for its verdicts. If Beadle refuses it, the rows at fault are found and the rest sent. */
export async function sendBatch(
  client: Client,
  posts: readonly ReplayedPost[],
): Promise<(Moderated | BadRow)[]> {
  try {
    return zip(posts, await submitUntilFinished(client, posts)).map(
      ([{ place }, { repeated, inspection }]) => {
        if (!inspection)
          return { place, problem: 'it was stored before, and its inspection has been pruned' };
        if (inspection.status === 'COMPLETED') return { repeated, inspection };
        return {
          place,
          problem: `it is stored, but its inspection is ${inspection.status}: ${inspection.error ?? 'it is taking long'}`,
        };
      },
    );
  } catch (error) {
    if (!(error instanceof ApiError) || !['BAD_USER_INPUT', 'LIMIT_EXCEEDED'].includes(error.code))
      throw error;
    if (posts.length === 1)
      return posts.map(({ place }) => ({ place, problem: error.message.replace(/^inputs\[0\]\.|\.$/g, '') }));
    const half = Math.ceil(posts.length / 2);
    return [
      ...(await sendBatch(client, posts.slice(0, half))),
      ...(await sendBatch(client, posts.slice(half))),
    ];
  }
}

/** Each row has its key, so sending it again only asks how it went. */
async function submitUntilFinished(client: Client, posts: readonly ReplayedPost[]): Promise<Receipt[]> {
  const inputs = posts.map(({ input }) => input);
  const keys = posts.map(({ key }) => key);
  let first: Receipt[] | undefined;
  for (let attempt = 0; ; attempt++) {
    const delay = RETRY_DELAYS_MS[attempt];
    try {
      const receipts = await client.request<Receipt[]>(SUBMIT, { inputs, keys });
      first ??= receipts;
      if (
        !delay ||
        !receipts.some(({ inspection }) => ['PENDING', 'RUNNING'].includes(inspection?.status ?? ''))
      ) {
        return zip(first, receipts).map(([{ repeated }, { inspection }]) => ({ repeated, inspection }));
      }
    } catch (error) {
      if (!delay || !(error instanceof ApiError) || !['UNAVAILABLE', 'RATE_LIMITED'].includes(error.code))
        throw error;
    }
    await sleep(delay);
  }
}
