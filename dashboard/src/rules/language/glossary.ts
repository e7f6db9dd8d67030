import type { PerspectiveSource } from '../../../../rules/perspective-source';

/** What the ruleset's own properties mean, and an empty value of each. The catalogue describes the rest. */
export type Glossary = Record<string, [description: string, blank: string]>;

export const CONDITIONAL = {
  name: ['What the log and the statistics call it.', '""'],
  description: ['Why it exists, for whoever reads it next.', '""'],
  mode: ['Whether it acts: live, shadow or off.', '""'],
  events: ['The events that it runs on.', '[]'],
  breaker: ['When its removals and bans become holds, because it hits too much.', ''],
  rules: ['One group of rules.', '[{ "all": [] }]'],
  actions: ['What to do each time that its rules are true.', '[]'],
  examples: ['Cases that must hold for the ruleset to be published.', '[]'],
} satisfies Glossary;

export const CRITERION = {
  onGain: ['What to do once, when a user comes to meet the rules.', '[]'],
  onLoss: ['What to do once, when a user no longer meets them.', '[]'],
} satisfies Glossary;

export const GROUP = {
  all: ['True if every one of its items is.', '[]'],
  any: ['True if at least one of its items is.', '[]'],
  not: ['True if its one item is false.', '[]'],
} satisfies Glossary;

export const ACTION = {
  action: ['The name of the action.', '""'],
  with: ['Its settings.', '{}'],
} satisfies Glossary;

export const BREAKER = {
  share: ['The share of recent traffic, from 0 to 1, at which it trips.', ''],
  minimum: ['How many of the latest events that share is taken over.', ''],
} satisfies Glossary;

export const RULE_OPTIONS = {
  ignoreCase: ['Whether capitals and small letters count as the same.', 'true'],
} satisfies Glossary;

export const EXAMPLE = {
  matches: ['Whether the conditional must match this example.', 'true'],
  content: ['The text of the post.', '""'],
  title: ['Its subject line.', '""'],
  previous: ['The content before an edit.', '""'],
  author: ['Facts about the author, such as "postCount".', '{}'],
  values: ['Any attribute by its full name.', '{}'],
} satisfies Glossary;

export const SETTINGS = {
  lists: ['Named lists of words, which rules can count.', '{}'],
  wordFilters: ['Patterns that are counted in the text as written, markup included.', '[]'],
  triggerWords: ['Words or phrases. Each counts once, however often it appears.', '[]'],
  linkExceptionHosts: ['Links to exactly these hosts are not counted.', '[]'],
  monitoredBoards: ['Only posts in these boards are inspected.', '[]'],
  monitoredGroups: ['Only posts by members of these groups are inspected.', '[]'],
  reputation: ['A user’s reputation is each of these times its weight, added up.', '{}'],
  reportsToHide: ['How many members must report a post to hide it until it is reviewed.', ''],
  perspectiveSource: ['What gives the scores for rules on perspective:TOXICITY and its like.', '""'],
} satisfies Glossary;

export const WORD_LIST = {
  words: ['Words or phrases. In bet*, * is any letters.', '[]'],
  allow: ['Words that never count, such as “better”.', '[]'],
  patterns: ['Regular expressions, for what words cannot say.', '[]'],
  evasion: ['Also finds disguised words, such as c4s1n0. Best for lists of longer words.', 'true'],
} satisfies Glossary;

export const WORD_FILTER = {
  pattern: ['What to look for. A * is any run of characters, and a + exactly one.', '""'],
  regex: ['Whether the pattern is a regular expression.', 'false'],
} satisfies Glossary;

export const MODE_MEANINGS = {
  live: 'It acts.',
  shadow: 'It is logged and counted, but never acts.',
  off: 'It does not run.',
};

export const PERSPECTIVE_SOURCE: Record<PerspectiveSource, { title: string; meaning: string }> = {
  local: {
    title: 'the local models',
    meaning: 'The default. No text leaves Beadle. A score that they have no equivalent of is unknown.',
  },
  perspective: {
    title: 'Perspective or a compatible server',
    meaning: 'Switch it on under Providers. Google’s own service closes on 31 December 2026.',
  },
  openAi: {
    title: 'an OpenAI-compatible endpoint',
    meaning: 'Switch it on under Providers. A score that it has no equivalent of is unknown.',
  },
};
