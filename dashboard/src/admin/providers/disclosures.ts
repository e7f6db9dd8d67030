import type { Provider } from './operations';

const TEXT = 'It is sent a post’s title and visible text.';

/** What an admin must know before switching each on. */
export const DISCLOSURES: Record<Provider['name'], { sent: string; note?: string }> = {
  PERSPECTIVE: {
    sent: TEXT,
    note: 'Google’s service closes on 31 December 2026. To use a compatible server, give its address. Rules ask it only once it is chosen in the rules editor, under “Lists and settings”.',
  },
  OPEN_AI: { sent: TEXT },
  AKISMET: {
    sent: 'It is sent a post’s text, and its author’s name, email address, website, IP address and browser headers.',
  },
  STOP_FORUM_SPAM: {
    sent: 'It is sent only what rules name: the name, the email address or its hash, or an IP address.',
    note: 'Its terms allow only non-commercial or internal use.',
  },
};
