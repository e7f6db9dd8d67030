import { type Effect, isActive, wasActive } from '../../platform/content/effect.entity';
import type { ReportedEntity } from '../../platform/content/reported.entity';
import { activateEmail, addToGroup, awardBadge, removeFromGroup } from './membership/membership.actions';
import { ban, moderatePosts, suspend, unsuspend, warn } from './sanctions/sanction.actions';
import type { UserFacts } from './user.entity';

/** What the forum reported about a user, read together with what Beadle decided. */
export class Standing {
  private readonly active: Effect[];

  constructor(
    private readonly user: ReportedEntity<UserFacts>,
    private readonly effects: readonly Effect[],
    /** For a backtest. By default, now. */
    then?: Date,
  ) {
    this.active = effects.filter((effect) => (then ? wasActive(effect, then) : isActive(effect)));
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

  /** Not in carrying out a decision of Beadle's: there was none when it first said so. */
  get suspendedByForumItself(): boolean {
    const then = new Date(this.user.changedAt.suspended ?? 0);
    const wasAsked = this.effects.some(
      (effect) => [suspend.name, ban.name].includes(effect.action) && wasActive(effect, then),
    );
    return !!this.facts.suspended && !this.has(unsuspend) && !wasAsked;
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
   * The forum's own points plus Beadle's. A total is taken to include the warnings that were active when the forum
   * first reported it, so none counts twice and each can expire. Without one, `counted` is from its `warning` events.
   */
  warningPoints(counted: number, since?: number): number {
    const active = pointsOf(this.active.filter(({ createdAt }) => createdAt.getTime() > (since ?? 0)));
    const reported = this.facts.warningPoints;
    if (since !== undefined || reported === undefined) return counted + active;

    const then = new Date(this.user.changedAt.warningPoints ?? 0);
    const included = pointsOf(this.effects.filter((effect) => wasActive(effect, then)));
    return Math.max(0, reported - included) + active;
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

function pointsOf(effects: readonly Effect[]): number {
  return effects.reduce(
    (sum, { action, settings }) => sum + (action === warn.name ? Number(settings.points) : 0),
    0,
  );
}
