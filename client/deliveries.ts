import type { DeliveryCause } from './schema-types';

type None = Record<string, unknown>;
type Reason = { reason: string | null };
type Warning = Reason & { points: number };

/** The settings of each type of delivery that Beadle has built in. */
export interface DeliverySettings {
  'post.softDelete': { message?: string | null; spam?: true };
  'post.unapprove': None;
  'post.approve': None;
  'post.report': Reason;
  'post.closeReport': None;
  'post.webhook': { endpoint: string; message: string };
  'thread.lock': None;
  'thread.unlock': None;
  'thread.pin': None;
  'thread.unpin': None;
  'user.warn': Warning;
  'user.revokeWarning': Warning;
  'user.moderatePosts': Reason;
  'user.unmoderatePosts': None;
  'user.ban': Reason;
  'user.unban': None;
  'user.suspend': Reason;
  'user.unsuspend': None;
  'user.addToGroup': { group: string };
  'user.removeFromGroup': { group: string };
  'user.awardBadge': { badge: string };
  'user.revokeBadge': { badge: string };
  'user.activateEmail': None;
  'user.deactivateEmail': None;
  'user.notify': { message: string };
  'user.flag': Reason;
  'user.unflag': None;
  'user.webhook': { endpoint: string; message: string };
}

/** One thing for the forum to do. docs/delivery.md explains each field. */
export interface Delivery<Settings = None> {
  id: string;
  type: string;
  targetType: string;
  targetId: string;
  action: string;
  settings: Settings;
  expiresAt: string | null;
  matter: string;
  reversal: boolean;
  cause: DeliveryCause;
  conditionals: string[];
  actor: { id: string; name: string } | null;
  inspectionId: string | null;
  subjectType: string | null;
  subjectId: string | null;
  createdAt: string;
}

export const DELIVERY_FIELDS = `id type targetType targetId action settings expiresAt matter reversal cause
  conditionals actor { id name } inspectionId subjectType subjectId createdAt`;

/** By type. Each may be given the same delivery again. For a plugin's types, add them to `DeliverySettings`. */
export type Handlers = {
  [Type in keyof DeliverySettings]?: (delivery: Delivery<DeliverySettings[Type]>) => unknown;
};

/** Thrown by a handler for what can never be carried out. Moderators see its message. Any other error is retried. */
export class Rejection extends Error {
  override readonly name = 'Rejection';
}

export type OnError = (error: unknown) => void;

export async function carryOut(
  handlers: Handlers,
  delivery: Delivery,
  onError: OnError,
): Promise<{ outcome: 'DONE' | 'REJECTED' | 'RETRY'; reason?: string }> {
  const handler = (handlers as Partial<Record<string, (delivery: Delivery) => unknown>>)[delivery.type];
  if (!handler) return { outcome: 'REJECTED', reason: `The forum has no way to carry out ${delivery.type}.` };
  try {
    await handler(delivery);
    return { outcome: 'DONE' };
  } catch (error) {
    if (error instanceof Rejection) return { outcome: 'REJECTED', reason: error.message };
    onError(error);
    // Its text was not written for moderators, and may hold SQL or secrets.
    return { outcome: 'RETRY', reason: 'The forum met an error. Its log has the details.' };
  }
}
