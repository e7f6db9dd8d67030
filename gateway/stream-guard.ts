import { closableStream } from '../platform/async/streams';
import { ApiError, isTransient } from '../platform/errors';
import type { ResultStream } from '../platform/graphql/subscribe-afresh';
import type { Viewer } from '../platform/viewer';
import type { Credential } from './authenticator';

const CHECK_EVERY_MS = 2000;

const rightsOf = ({ role, boardIds, operator }: Viewer) => JSON.stringify([role, boardIds, operator]);

/** A subgraph's stream keeps the viewer that it started with, so it must not outlive that viewer's rights. */
export async function unchangedViewer(credential: Credential, atStart: Viewer): Promise<Viewer> {
  const viewer = await credential.viewerStill();
  if (rightsOf(viewer) === rightsOf(atStart)) return viewer;
  throw new ApiError('CONFLICT', 'Your role or boards have changed. Subscribe again.');
}

/** Ends a stream when `check` refuses, even a quiet one: a moderator given another board would hear nothing of it. */
export function endedWhenRefused(source: ResultStream, check: () => Promise<unknown>): ResultStream {
  const end = () => void source.return().catch(() => undefined);
  return closableStream((closed) => {
    closed.addEventListener('abort', end);
    return (async function* () {
      let refusal: ApiError | undefined;
      const refuse = (error: unknown) => {
        if (!(error instanceof ApiError) || isTransient(error)) return;
        refusal = error;
        end();
      };
      const timer = setInterval(() => void check().catch(refuse), CHECK_EVERY_MS).unref();
      try {
        for await (const result of source) yield result;
      } finally {
        clearInterval(timer);
      }
      if (refusal) yield { errors: [refusal] };
    })();
  });
}

/** Calls `ended` when the stream runs out or is closed, even if it was never read. It may call it twice. */
export function whenEnded(source: ResultStream, ended: () => void): ResultStream {
  return closableStream((closed) => {
    closed.addEventListener('abort', () => {
      ended();
      void source.return().catch(() => undefined);
    });
    return (async function* () {
      try {
        yield* source;
      } finally {
        ended();
      }
    })();
  });
}
