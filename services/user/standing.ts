import { type Effect, isActive } from '../../platform/content/effect.entity';
import type { ReportedEntity } from '../../platform/content/reported.entity';
import { ban, moderatePosts, warn } from './sanctions/sanction.actions';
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
    return this.active.some(({ action }) => action === ban.name);
  }

  get postsModerated(): boolean {
    return this.active.some(({ action }) => action === moderatePosts.name);
  }

  /** The forum's own total wins, but it cannot include the warnings given since it was reported. */
  get warningPoints(): number {
    const reportedAt = this.user.reportedAt.warningPoints ?? 0;
    return this.active
      .filter(({ action, createdAt }) => action === warn.name && createdAt.getTime() > reportedAt)
      .reduce((sum, { settings }) => sum + Number(settings.points), this.facts.warningPoints ?? 0);
  }
}
