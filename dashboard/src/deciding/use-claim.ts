import { useEffect } from 'react';
import { graphql } from '../api/graphql';
import { request } from '../api/request';
import type { Decidable } from './use-reading';

/** Someone who is only passing through the list claims nothing. */
const LINGER_MS = 250;
/** A claim lasts three minutes. */
const RENEW_AFTER_MS = 45_000;
const RETRY_AFTER_MS = 5000;
const IDLE_AFTER_MS = 60_000;

const ClaimPost = graphql(`
  mutation ClaimPost($id: ID!) {
    claimPost(id: $id) {
      id
    }
  }
`);

export const ReleasePost = graphql(`
  mutation ReleasePost($id: ID!, $force: Boolean) {
    releasePost(id: $id, force: $force) {
      id
    }
  }
`);

let activeAt = -Infinity;
for (const type of ['keydown', 'pointerdown', 'wheel']) {
  addEventListener(type, () => (activeAt = Date.now()), { capture: true, passive: true });
}

// One at a time, so that a release never overtakes its claim.
let lastSent: Promise<unknown> = Promise.resolve();
function inTurn(send: () => Promise<unknown>, onFailure?: () => void): void {
  lastSent = lastSent.then(send).catch(() => onFailure?.());
}

/** Claims a queued post for as long as a person is at it. A page that was merely loaded claims nothing. */
export function useClaim({ id, review }: Decidable): void {
  const claimable = review !== null && review.claim?.mine !== false;
  useEffect(() => {
    if (!claimable) return;
    let dueAt = 0;
    const timer = setInterval(() => {
      if (Date.now() < dueAt || Date.now() - activeAt > IDLE_AFTER_MS) return;
      dueAt = Date.now() + RENEW_AFTER_MS;
      inTurn(
        () => request(ClaimPost, { id }),
        () => (dueAt = Date.now() + RETRY_AFTER_MS),
      );
    }, LINGER_MS);

    // If a release fails, the claim lapses by itself.
    const release = () => request(ReleasePost, { id }).catch(() => undefined);
    function onPageHide() {
      if (dueAt > 0) void release();
      dueAt = 0;
    }
    addEventListener('pagehide', onPageHide);
    return () => {
      clearInterval(timer);
      removeEventListener('pagehide', onPageHide);
      if (dueAt > 0) inTurn(release);
    };
  }, [id, claimable]);
}
