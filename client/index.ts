// `beadle/client`: all that a forum's own code may rely on. docs/integrating.md explains it.

export { BeadleClient, type FeedOptions, type Receipt } from './beadle-client';
export { BeadleError, type ConnectionOptions } from './connection';
export { type Delivery, type DeliverySettings, type Handlers, Rejection } from './deliveries';
export type * from './schema-types';
export { webhookListener } from './webhook-listener';
