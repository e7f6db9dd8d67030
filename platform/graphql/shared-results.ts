import type { DocumentNode, ExecutionArgs, ExecutionResult } from 'graphql';
import type { RequestContext, Viewer } from '../viewer';

type Execute = (event: unknown, context: RequestContext) => Promise<ExecutionResult>;

interface Shared {
  document: DocumentNode;
  audience: string;
  /** Undefined if it was for its first subscriber alone. */
  result: Promise<ExecutionResult | undefined>;
}

/** By the event's own object, which a source freezes to say that it will not change. */
const results = new WeakMap<object, Shared[]>();

/**
 * Subscribers with the same operation and rights get the same result for the same event, so it is made once.
 * That holds unless a resolver has looked at who is asking, which is noticed and not declared.
 */
export class SharedResults {
  private readonly document: DocumentNode;
  private readonly audience: string;

  constructor(
    { document, operationName, variableValues }: ExecutionArgs,
    { forumId, role, boardIds, operator }: Viewer,
  ) {
    this.document = document;
    this.audience = JSON.stringify([forumId, role, boardIds, operator, operationName, variableValues]);
  }

  of(events: readonly unknown[], context: RequestContext, execute: Execute): Promise<ExecutionResult[]> {
    const { document, audience } = this;
    const watched = watching(context);
    return Promise.all(
      events.map((event) => {
        if (typeof event !== 'object' || event === null || !Object.isFrozen(event))
          return execute(event, context);

        const known = results.get(event) ?? [];
        const shared = known.find((each) => each.document === document && each.audience === audience);
        if (shared) return shared.result.then((result) => result ?? execute(event, context));

        const own = execute(event, watched.context);
        const result = own.then(
          (made) => (watched.isPersonal || made.errors ? undefined : Object.freeze(made)),
          () => undefined,
        );
        results.set(event, [...known, { document, audience, result }]);
        return own;
      }),
    );
  }
}

function watching({ viewer }: RequestContext) {
  const personal = <Value>(value: Value) => {
    watched.isPersonal = true;
    return value;
  };
  const watched: { context: RequestContext; isPersonal: boolean } = {
    isPersonal: false,
    context: {
      viewer: {
        ...viewer,
        get actor() {
          return personal(viewer.actor);
        },
        get sessionId() {
          return personal(viewer.sessionId);
        },
      },
    },
  };
  return watched;
}
