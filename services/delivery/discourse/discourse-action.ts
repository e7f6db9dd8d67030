import type { DeliveryRow } from '../queue/delivery.entity';
import { type DiscourseApi, rejection } from './discourse-api';

/** Carries one type of delivery out. It can be repeated, and throws `Stop` if it cannot finish. */
export type DiscourseAction = (api: DiscourseApi, delivery: DeliveryRow) => Promise<void>;

/** Any client can submit a post under any id, and none may become part of a path that is called with an admin's key. */
export function idOf({ targetType, targetId }: DeliveryRow): string {
  if (/^\d{1,18}$/.test(targetId)) return targetId;
  throw rejection(`Discourse has no ${targetType} with the id ${JSON.stringify(targetId)}.`);
}

/** A message may quote a user, whose words must make no link, image or mention. */
export const asMarkdown = (text: string) =>
  text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replaceAll('@', '@\u200b');
