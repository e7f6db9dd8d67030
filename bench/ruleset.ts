const all = (...items: unknown[]) => ({ all: items });
const any = (...items: unknown[]) => ({ any: items });
const not = (item: unknown) => ({ not: [item] });

const FIRST_POST = ['user:postCount', '<', 1];
const NEWCOMER = ['user:postCount', '<', 5];
const JUNIOR = ['user:postCount', '<', 25];
const NEW_ACCOUNT = ['user:daysRegistered', '<', 7];
const NOT_STAFF = not(['user:groups', 'containsAny', ['moderators', 'administrators']]);
const LINKS = ['links:count', '>=', 1];

const HOLD = ['unapprove'];
const REMOVE = ['softDelete'];
const report = (reason: string) => [{ action: 'report', with: { reason } }];
const warn = (points: number, reason: string) => ({
  action: 'user:warn',
  with: { points, reason, expires: '30d' },
});

const live = (name: string, group: object, actions: unknown[]) => ({ name, rules: [group], actions });
const shadow = (...given: Parameters<typeof live>) => ({ ...live(...given), mode: 'shadow' });

const SMALL_LISTS = {
  promotion: {
    words: ['my channel', 'my new channel', 'subscribe to', 'follow me', 'promo code', 'referral link'],
  },
  scams: {
    words: ['make money', 'earn money', 'work from home', 'gift card*', 'wire transfer', 'seed phrase'],
    evasion: true,
  },
  threats: { words: ['kill you', 'kill yourself', 'hunt you down', 'know where you live', 'hope you die'] },
  messengers: { words: ['whatsapp', 'telegram', 'wechat', 'kik', 'snapchat'] },
};

const WORDS = [
  live('Banned word', all(['words:banned', '>=', 1], NOT_STAFF), report('Banned word: {{matches}}')),
  live('Banned word from a newcomer', all(['words:banned', '>=', 1], NEWCOMER), HOLD),
  live('Many banned words', all(['words:banned', '>=', 4], NOT_STAFF), [...REMOVE, warn(2, 'Language')]),
  live('Banned word with a link', all(['words:banned', '>=', 1], LINKS, JUNIOR), REMOVE),
  live('Self-promotion', all(['words:promotion', '>=', 1], JUNIOR), HOLD),
  live('Scam phrases', all(['words:scams', '>=', 1], any(NEWCOMER, NEW_ACCOUNT)), HOLD),
  live('Threat', all(['words:threats', '>=', 1]), [...HOLD, ...report('Threat: {{matches}}')]),
  live('Invitation to a messenger', all(['words:messengers', '>=', 1], NEWCOMER), HOLD),
];

const SHORTENERS = ['bit.ly', 'tinyurl.com', 'goo.gl', 't.co', 'ow.ly', 'is.gd'];
const BLOCKED_SITES = ['adf.ly', 'linkbucks.com', 'shorte.st', 'pills.example', 'casino.example'];
const CHAT_SITES = ['t.me', 'wa.me', 'discord.gg', 'chat.whatsapp.com'];
const KNOWN_SITES = ['wikipedia.org', 'imgur.com', 'youtube.com', 'github.com', 'stackexchange.com'];
const UNKNOWN_SITE = ['links:domains', 'containsOtherThan', KNOWN_SITES];

const LINKING = [
  live('Blocked site', all(['links:domains', 'containsAny', BLOCKED_SITES]), [...REMOVE, warn(3, 'Spam')]),
  live('Shortened link', all(['links:domains', 'containsAny', SHORTENERS], JUNIOR), HOLD),
  live('Link to a chat group', all(['links:domains', 'containsAny', CHAT_SITES], JUNIOR), HOLD),
  live('Unknown site in a first post', all(FIRST_POST, UNKNOWN_SITE), HOLD),
  live('Many links from a newcomer', all(NEWCOMER, ['links:count', '>', 5]), HOLD),
  live('Link farm', all(['links:count', '>', 30], NOT_STAFF), report('{{links:count}} links')),
  live('Little but a link', all(NEWCOMER, LINKS, ['text:wordCount', '<', 6]), HOLD),
  {
    ...live('Link edited in later', all(JUNIOR, ['links:newCount', '>=', 1]), report('New link')),
    events: ['update'],
  },
  shadow('Unknown site from a new account', all(NEW_ACCOUNT, UNKNOWN_SITE), HOLD),
];

const SHAPE = [
  live('Shouting', all(['text:capitalsShare', '>', 0.7], ['text:length', '>', 40]), report('Shouting')),
  live('Wall of text', all(['text:length', '>', 20_000], NOT_STAFF), report('Very long')),
  live('Empty first post', all(FIRST_POST, ['text:length', '<', 5], ['attachments:count', '=', 0]), HOLD),
  live('Mass mention', all(['text:mentionCount', '>', 10], NOT_STAFF), [...HOLD, warn(1, 'Mass mention')]),
  live('Mentions from a newcomer', all(['text:mentionCount', '>', 3], NEWCOMER), HOLD),
  shadow('Thin new thread', all(['post:startsThread', '=', true], ['text:wordCount', '<', 5]), HOLD),
];

const matching = (attribute: string, pattern: string) => [attribute, 'matches', pattern];

const PATTERNS = [
  live('Phone number', all(NEWCOMER, matching('text:visible', '\\+\\d{2}[ -]?\\d{3}[ -]?\\d{6,8}')), HOLD),
  live('Email address', all(NEWCOMER, matching('text:visible', '\\w@(gmail|yahoo|hotmail)\\.com')), HOLD),
  live('Wallet address', all(matching('text:visible', '\\b0x[0-9a-fA-F]{40}\\b')), HOLD),
  live('Referral link', all(JUNIOR, LINKS, matching('text:content', '[?&](ref|aff|affiliate)=')), HOLD),
  live('Urgent title', all(JUNIOR, matching('text:title', '!{3}|\\${3}')), report('Title')),
];

const PROGRAMS = ['exe', 'scr', 'bat', 'msi', 'apk', 'jar'];

const ATTACHMENTS = [
  live('Program attached', all(['attachments:extensions', 'containsAny', PROGRAMS], NOT_STAFF), REMOVE),
  live('Archive attached', all(['attachments:extensions', 'containsAny', ['zip', 'rar']], JUNIOR), HOLD),
  live('Many attachments', all(['attachments:count', '>', 3], NEWCOMER), HOLD),
  live('Huge attachments', all(['attachments:totalBytes', '>', 50_000_000]), report('Large files')),
];

const AUTHORS = [
  { ...live('Flood', all(['user:postCount(1h)', '>', 500], NOT_STAFF), HOLD), events: ['insert'] },
  live('On probation', all(['user:groups', 'contains', 'probation'], LINKS), HOLD),
  live('Unconfirmed address', all(['user:emailConfirmed', '=', false], LINKS), HOLD),
  live(
    'Throwaway address',
    all(NEWCOMER, ['user:emailDomain', 'containsAny', ['mailinator.com', 'yopmail.com']]),
    HOLD,
  ),
  live(
    'Dormant account wakes with links',
    all(FIRST_POST, ['user:daysRegistered', '>', 365], ['links:count', '>=', 3]),
    report('Dormant account'),
  ),
  live(
    'Newcomer in the market',
    all(['post:boardId', 'in', ['market', 'jobs']], any(NEWCOMER, NEW_ACCOUNT)),
    HOLD,
  ),
  shadow('Website in a new profile', all(FIRST_POST, ['user:websiteFieldFilled', '=', 1], LINKS), HOLD),
];

const MODELS = [
  live('Likely spam from a newcomer', all(NEWCOMER, ['local:spam', '>=', 0.3]), HOLD),
  live('Certain spam from a newcomer', all(NEWCOMER, LINKS, ['local:spam', '>=', 0.9]), REMOVE),
  live('Likely spam', all(['local:spam', '>=', 0.8]), report('Spam score {{local:spam}}')),
  live('Toxic', all(['local:toxicity', '>=', 0.7]), report('Toxicity {{local:toxicity}}')),
  live('Rude newcomer', all(NEWCOMER, ['local:toxicity', '>=', 0.6]), HOLD),
  live('Abuse', all(['local:toxicity', '>=', 0.95], ['words:banned', '>=', 2]), [...HOLD, warn(1, 'Abuse')]),
  live('Toxic threat', all(['words:threats', '>=', 1], ['local:toxicity', '>=', 0.9]), REMOVE),
  shadow('Stricter on toxicity', all(['local:toxicity', 'between', [0.5, 0.7]], NOT_STAFF), report('Rude')),
  shadow('Stricter on spam', all(['local:spam', '>=', 0.5], any(JUNIOR, LINKS)), HOLD),
];

const WAVES = [
  live(
    'One advertisement from several accounts',
    all(NEWCOMER, ['words:promotion', '>=', 1], ['waves:duplicateAuthors(1h)', '>=', 3]),
    REMOVE,
  ),
  shadow(
    'One site from several accounts',
    all(FIRST_POST, UNKNOWN_SITE, ['waves:domainAuthors(1h)', '>=', 5]),
    REMOVE,
  ),
];

/** Fifty conditionals on posts, as the admin of a large forum might write them. */
export function benchRuleset(words: string[]): string {
  return JSON.stringify({
    $settings: {
      lists: { banned: { words, evasion: true }, ...SMALL_LISTS },
      linkExceptionHosts: ['forum.example', 'www.forum.example'],
    },
    post: [WORDS, LINKING, SHAPE, PATTERNS, ATTACHMENTS, AUTHORS, MODELS, WAVES].flat(),
  });
}
