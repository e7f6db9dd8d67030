// `beadle/plugin`: all that a plugin may rely on. docs/plugins.md explains it.

export type { Plugin } from './platform/plugins';

export { type ActionDeclaration, expiresAfter } from './platform/content/action';
export {
  type Asked,
  type Assessment,
  type AssessmentRequest,
  type Measurement,
  unknown,
  unknownForNow,
} from './platform/content/assessment';
export type { ActionRequest, MeasureRequest } from './platform/content/protocol.types';
export type { Content, Submission } from './platform/content/submission';
export type { EventSpec, SettingSpec } from './rules/vocabulary';

// For a content type.
export { ContentResolver, type ContentService } from './platform/content/content.resolver';
export { Effect, EffectTable, isActive } from './platform/content/effect.entity';
export { EffectLedger } from './platform/content/effect-ledger';
export { EventLog, EventRow, EventTable, type Receipt } from './platform/content/event-log';
export { checkUserInput, reportOf, UserInput } from './platform/content/user.input';
export { SqlMigration } from './platform/database/data-source';
export { byIdLoader, inBoards, inForum } from './platform/database/queries';
export { insertRows } from './platform/database/insert-rows';
export { ApiError } from './platform/errors';
export { ADMIN_ONLY, Allow, EVERY_ROLE, FORUM_OR_ADMIN, MODERATOR_OR_ADMIN } from './platform/graphql/access';
export { buildSubgraph } from './platform/graphql/build-subgraph';
export { entityReference, KEY, OUTGOING_KEY } from './platform/graphql/entity-reference';
export { checkId } from './platform/limits';
export { OutgoingRow } from './platform/outgoing/outgoing.entity';
export { createOutgoingTable } from './platform/outgoing/outgoing-migration';
export { PersonalDataResolver } from './platform/personal-data/personal-data.resolver';
export { exportedEffect, personalTable } from './platform/personal-data/personal-table';
export { withPlugins } from './platform/plugins';
export type { ServiceDefinition } from './platform/service';
export type { RequestContext } from './platform/viewer';
