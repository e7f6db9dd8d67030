import type { EntityManager } from 'typeorm';
import type { Outgoing } from '../outgoing/outgoing';
import type { Telling } from '../outgoing/tellings';
import type { Effect } from './effect.entity';
import type { Objections } from './effect-batch';
import type { ActionRequest } from './protocol.types';
import type { OtherCause } from './withdrawal';

export type Target = Pick<Effect, 'forumId' | 'targetId'> &
  Partial<Pick<ActionRequest, 'action' | 'sparing'>>;

/** For a service whose targets have a say. It runs inside the transaction, with the targets locked. */
export type Supervisor = (
  manager: EntityManager,
  targets: readonly Target[],
) => Promise<
  Objections & {
    otherCause?: OtherCause;
    /** These effects have been added or changed. */
    settle?(effects: readonly Effect[]): Promise<void>;
    /** After `settle`: what the forum is sent in place of what follows from the effects alone. */
    deliveries?(tellings: readonly Telling[]): Outgoing[] | Promise<Outgoing[]>;
    committed?(): void;
  }
>;
export type Supervision = Awaited<ReturnType<Supervisor>>;
