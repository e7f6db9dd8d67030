import type DataLoader from 'dataloader';
import { parse } from 'graphql';
import { sharedLoader } from '../../../platform/async/batching';
import type {
  ActionRequest,
  ActionResult,
  FactReport,
  RaisedEvent,
  UndoRequest,
  UndoResult,
} from '../../../platform/content/protocol.types';
import type { Submission } from '../../../platform/content/submission';
import type { Peers } from '../../../platform/graphql/peers';
import type { Catalogue } from '../catalogue/catalogue';
import { type ActionRecord, fingerprintOf, keyOf } from '../judging/action-records';
import type { FollowUp } from './follow-ups';

const RECORD_FACTS = parse('mutation RecordFacts($reports: JSON!) { recordFacts(reports: $reports) }');
const APPLY_ACTIONS = parse(`
  mutation ApplyActions($requests: [ActionRequest!]!) { applyActions(requests: $requests) { state note joined } }`);

const UNDO_ACTIONS = parse(`
  mutation UndoActions($requests: [UndoRequest!]!, $preview: Boolean!) {
    undoActions(requests: $requests, preview: $preview) { outcome note }
  }`);
const RAISE_EVENTS = parse('mutation RaiseEvents($events: [RaisedEvent!]!) { raiseEvents(events: $events) }');
const ENTITY_COUNT = parse('query EntityCount($forumId: ID!) { entityCount(forumId: $forumId) }');
const ENTITY_IDS = parse(`
  query EntityIds($forumId: ID!, $after: String!, $first: Int!) { entityIds(forumId: $forumId, after: $after, first: $first) }`);

interface Loaders {
  events: DataLoader<RaisedEvent, string>;
  facts: DataLoader<FactReport, true>;
  actions: DataLoader<ActionRequest, ActionResult>;
}

/** The mutations that inspections make on the services that own entities, batched across those in flight. */
export class ContentServices {
  private readonly loaders: ReadonlyMap<string, Loaders>;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly peers: Peers,
  ) {
    const loadersFor = (service: string): Loaders => ({
      events: sharedLoader((events: readonly RaisedEvent[]) =>
        peers.call<string[]>(service, RAISE_EVENTS, { events }),
      ),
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
  async deliverReports({ forumId, receivedAt, context, contentType: own }: Submission): Promise<void> {
    await Promise.all(
      Object.entries(context).flatMap(([contentType, { id, report }]) =>
        report && contentType !== own
          ? this.of(contentType).facts.load({ forumId, entityId: id, receivedAt, facts: report })
          : [],
      ),
    );
  }

  apply(submission: Submission, record: ActionRecord): Promise<ActionResult> {
    const { action, settings, conditionals, sparing, shares, actor, restores } = record;
    return this.of(record.targetType).actions.load({
      ...{ action, settings, conditionals, sparing, shares, actor },
      forumId: submission.forumId,
      targetId: record.targetId ?? '',
      key: keyOf(submission, record),
      fingerprint: actor ? null : fingerprintOf(submission, record),
      refusal: !!submission.screening,
      // An undo holds until the text changes. Against a criterion that would restore it, it holds for good.
      unlessUndoneSince: restores ? 0 : submission.content && submission.revision,
      inspectionId: submission.id,
      subjectType: submission.contentType,
      subjectId: submission.entityId,
      subjectRevision: submission.revision,
      boardId: submission.boardId,
    });
  }

  undo(contentType: string, requests: readonly UndoRequest[], preview: boolean): Promise<UndoResult[]> {
    return this.peers.call(this.catalogue.contentType(contentType).service, UNDO_ACTIONS, {
      requests,
      preview,
    });
  }

  /** Returns the id of its submission. */
  raise({ contentType, event }: FollowUp): Promise<string> {
    return this.of(contentType).events.load(event);
  }

  countEntities(contentType: string, forumId: string): Promise<number> {
    return this.peers.call(this.catalogue.contentType(contentType).service, ENTITY_COUNT, { forumId });
  }

  entityIds(contentType: string, forumId: string, after: string, first: number): Promise<string[]> {
    return this.peers.call(this.catalogue.contentType(contentType).service, ENTITY_IDS, {
      forumId,
      after,
      first,
    });
  }

  private of(contentType: string): Loaders {
    const loaders = this.loaders.get(contentType);
    if (!loaders) throw new Error(`No service holds the content type "${contentType}".`);
    return loaders;
  }
}
