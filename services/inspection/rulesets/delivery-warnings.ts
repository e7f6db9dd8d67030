import { parse } from 'graphql';
import { isTransient } from '../../../platform/errors';
import type { Peers } from '../../../platform/graphql/peers';
import type { Diagnostics } from '../../../rules/read/diagnostics';

const UNDELIVERABLE = parse(`
  query Undeliverable($forumId: ID!, $actions: [JSON!]!) { undeliverableActions(forumId: $forumId, actions: $actions) }`);

/** Warns of the actions that this forum, or its endpoints, could not carry out. */
export async function warnOfUndeliverable(
  peers: Peers,
  forumId: string,
  diagnostics: Diagnostics,
): Promise<void> {
  const warnings = await peers
    .call<{ offset: number; code: string; message: string }[]>('delivery', UNDELIVERABLE, {
      forumId,
      actions: diagnostics.actions,
    })
    // A rule that misfires must be mendable while that service is down.
    .catch((error: unknown) => {
      if (isTransient(error)) return [];
      throw error;
    });
  for (const { code, message, ...at } of warnings) diagnostics.warn(at, code, message);
}
