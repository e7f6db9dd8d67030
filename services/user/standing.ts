import { type Effect, isActive } from '../../platform/content/effect.entity';
import type { ReportedEntity } from '../../platform/content/reported.entity';
import { activateEmail, addToGroup, awardBadge, removeFromGroup } from './membership/membership.actions';
import { ban, moderatePosts, suspend, unsuspend, warn } from './sanctions/sanction.actions';
import type { UserFacts } from './user.entity';

/** What the forum reported about a user, read together with what Beadle decided. */
export class Standing {
  private readonly active: Effect[];

  constructor(
    private readonly user: ReportedEntity<UserFacts>,
    effects: readonly Effect[],
  ) {
    this.active = effects.filter((effect) => isActive(effect));
  }

  get facts(): Partial<UserFacts> {
    return this.user.facts;
  }

  get banned(): boolean {
    return this.has(ban);
  }

  get barred(): boolean {
    return this.banned || this.has(suspend);
  }

  get suspended(): boolean {
    return this.barred || (!!this.facts.suspended && !this.has(unsuspend));
  }

  get postsModerated(): boolean {
    return this.has(moderatePosts);
  }

  get emailConfirmed(): boolean | undefined {
    return this.has(activateEmail) || this.facts.emailConfirmed;
  }

  /** Undefined if neither the forum nor Beadle has ever said anything of them. */
  get groups(): string[] | undefined {
    const [added, removed] = [this.named(addToGroup, 'group'), this.named(removeFromGroup, 'group')];
    if (!this.facts.groups && added.length + removed.length === 0) return undefined;
    return [...new Set([...(this.facts.groups ?? []), ...added])].filter((group) => !removed.includes(group));
  }

  get badges(): string[] {
    return [...new Set(this.named(awardBadge, 'badge'))];
  }

  /**
   * The forum's own total wins, but it cannot include the warnings given since it was reported.
   * `counted` is the points of its `warning` events. With `since`, a total says nothing.
   */
  warningPoints(counted: number, since?: number): number {
    const reported = since === undefined ? this.facts.warningPoints : undefined;
    const from = since ?? this.user.reportedAt.warningPoints ?? 0;
    return this.active
      .filter(({ action, createdAt }) => action === warn.name && createdAt.getTime() > from)
      .reduce((sum, { settings }) => sum + Number(settings.points), reported ?? counted);
  }

  private has({ name }: { name: string }): boolean {
    return this.active.some(({ action }) => action === name);
  }

  private named({ name }: { name: string }, setting: string): string[] {
    return this.active
      .filter(({ action }) => action === name)
      .map(({ settings }) => String(settings[setting]));
  }
}
