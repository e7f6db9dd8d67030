import type { SchemaType } from '../../api/graphql';
import { THE_FORUM } from '../../deliveries/operations';

export type Kind = SchemaType<'EndpointKind'>;

interface KindFacts {
  label: string;
  description: string;
  /** What its address looks like. Without one, Beadle never calls it. */
  sampleUrl?: string;
  /** What to do with its secret, if it has one. */
  secretAdvice?: string;
}

export const KINDS: Record<Kind, KindFacts> = {
  WEBHOOK: {
    label: 'Webhook',
    description: 'Beadle posts each delivery to an address of yours, as signed JSON.',
    sampleUrl: 'https://forum.example/beadle',
    secretAdvice: 'Give it to whatever receives the calls, to check their signatures by Standard Webhooks.',
  },
  FEED: {
    label: 'Feed',
    description:
      'The forum fetches its deliveries. The MyBB plugin opens the feed by itself, and needs a token with the Forum role.',
  },
  DISCOURSE: {
    label: 'Discourse',
    description: 'Beadle takes Discourse’s webhooks, and acts through its API. It needs no plugin.',
    sampleUrl: 'https://forum.example',
    secretAdvice: 'Enter both in the webhook by which Discourse tells Beadle of its posts and members.',
  },
  SLACK: {
    label: 'Slack',
    description: 'A line of text to an incoming webhook of Slack, or of a chat that copies it.',
    sampleUrl: 'https://hooks.slack.com/services/…',
  },
  DISCORD: {
    label: 'Discord',
    description: 'A line of text to the webhook of a Discord channel.',
    sampleUrl: 'https://discord.com/api/webhooks/…',
  },
};

export const kindsFor = (name: string | undefined): Kind[] =>
  name === THE_FORUM ? ['WEBHOOK', 'FEED', 'DISCOURSE'] : ['WEBHOOK', 'SLACK', 'DISCORD'];

/** To stand in a sentence. */
export const titleOf = (name: string) => (name === THE_FORUM ? 'the forum’s endpoint' : `“${name}”`);
