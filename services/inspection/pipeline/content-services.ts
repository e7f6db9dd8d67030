import type DataLoader from 'dataloader';
import { parse } from 'graphql';
import { sharedLoader } from '../../../platform/async/batching';
import type { ActionRequest, ActionResult, FactReport } from '../../../platform/content/protocol.types';
import type { Submission } from '../../../platform/content/submission';
import type { Peers } from '../../../platform/graphql/peers';
import type { Catalogue } from '../catalogue/catalogue';
import type { ActionRecord } from '../judging/judge';

const RECORD_FACTS = parse(
  'mutation RecordFacts($reports: [FactReport!]!) { recordFacts(reports: $reports) }',
);
const APPLY_ACTIONS = parse(`
  mutation ApplyActions($requests: [ActionRequest!]!) { applyActions(requests: $requests) { state note } }`);

interface Loaders {
  facts: DataLoader<FactReport, true>;
  actions: DataLoader<ActionRequest, ActionResult>;
}

/** The mutations that inspections make on the services that own entities, batched across those in flight. */
export class ContentServices {
  private readonly loaders: ReadonlyMap<string, Loaders>;

  constructor(catalogue: Catalogue, peers: Peers) {
    const loadersFor = (service: string): Loaders => ({
      facts: sharedLoader(async (reports: readonly FactReport[]) => {
        await peers.call(service, RECORD_FACTS, { reports });
        return reports.map(() => true as const);
      }),
      actions: sharedLoader((requests: readonly ActionRequest[]) =>
        peers.call<ActionResult[]>(service, APPLY_ACTIONS, { requests }),
      ),
    });
    this.loaders = new Map(catalogue.contentTypes.map(({ name, service }) => [name, loadersFor(service)]));
  }

  /** Passes on what the forum said of the author and the thread. */
  async deliverReports({ forumId, receivedAt, context }: Submission): Promise<void> {
    await Promise.all(
      Object.entries(context).flatMap(([contentType, { id, report }]) =>
        report ? this.of(contentType).facts.load({ forumId, entityId: id, receivedAt, facts: report }) : [],
      ),
    );
  }

  apply(
    submission: Submission,
    { name, action, targetType, targetId, settings, conditionals }: ActionRecord,
  ): Promise<ActionResult> {
    return this.of(targetType).actions.load({
      forumId: submission.forumId,
      targetId: targetId ?? '',
      action,
      settings,
      // A re-inspection shares its keys with the first inspection of the event, so it repeats no action.
      key: `${submission.repeats ?? submission.id} ${name}`,
      inspectionId: submission.id,
      conditionals,
      subjectType: submission.contentType,
      subjectId: submission.entityId,
      subjectRevision: submission.revision,
      boardId: submission.boardId,
    });
  }

  private of(contentType: string): Loaders {
    const loaders = this.loaders.get(contentType);
    if (!loaders) throw new Error(`No service holds the content type "${contentType}".`);
    return loaders;
  }
}
