import { isList, listIn, textIn } from '../source/tree';
import { readAttribute } from './catalogue';
import { operatorWords } from './operators';
import { type Conditional, isTrue, readAction, readGroup, readRule } from './parts';

/** Only names that read badly when spelt out. Any other, a plugin's too, is spelt out. */
const ATTRIBUTES = new Map([
  ['core:0', 'the number 0'],
  ['core:1', 'the number 1'],
  ['core:wordfilterCount', 'word filter matches'],
  ['core:wordfilterMatches', 'word filter matches'],
  ['core:triggerWordsCount', 'trigger word count'],
  ['core:mycodeLinkCount', 'link count (MyCode)'],
  ['core:mycodeLinkWithNewUrlCount', 'new link count (MyCode)'],
  ['core:mycodeNamedLinkCount', 'named link count (MyCode)'],
  ['core:mycodeColorCount', 'colour tag count'],
  ['core:mycodeSizeCount', 'size tag count'],
  ['links:count', 'link count'],
  ['links:newCount', 'new link count'],
  ['links:domains', 'linked domains'],
  ['links:newDomains', 'newly linked domains'],
  ['text:visible', 'visible text'],
  ['text:content', 'text as written'],
  ['text:title', 'title'],
  ['ip:postCount', 'posts from this address'],
  ['ip:userCount', 'users at this address'],
  ['user:lastIp', 'user’s last IP address'],
  ['user:registrationIp', 'user’s registration IP address'],
  ['local:sexual', 'sexual content score'],
  ['waves:duplicates', 'copies of this text'],
  ['waves:duplicateAuthors', 'users who posted this text'],
  ['waves:domainPosts', 'posts linking to this domain'],
  ['waves:domainAuthors', 'users linking to this domain'],
  ['openAi:flagged', 'OpenAI flag'],
  ['akismet:spam', 'Akismet spam verdict'],
  ['akismet:discard', 'Akismet blatant spam verdict'],
]);

/** How an assessment's attributes read, given an attribute's own name spelt out. */
const ASSESSMENTS = new Map<string, (own: string) => string>([
  ['core', (own) => own],
  ['user', (own) => `user’s ${own}`],
  ['local', (own) => `${own} score`],
  ['perspective', (own) => `Perspective ${own.replaceAll('_', ' ')} score`],
  ['openAi', (own) => `OpenAI ${own} score`],
  ['stopForumSpam', (own) => `StopForumSpam ${own.replace(' ip ', ' IP ')}`],
]);

const ACTIONS = new Map([
  ['report', 'report the post'],
  ['softDelete', 'remove the post'],
  ['unapprove', 'hold the post'],
  ['prevent', 'refuse the post'],
  ['moderatePosts', 'hold the user’s new posts'],
  ['webhook', 'call a webhook'],
]);

export const TIME_UNITS = { s: 'second', m: 'minute', h: 'hour', d: 'day', w: 'week', y: 'year' };

export const spellOut = (name: string) => name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
export const listed = (items: readonly string[]) => new Intl.ListFormat('en-GB').format(items);
export const capitalised = (words: string) => words.charAt(0).toUpperCase() + words.slice(1);

export function splitDuration(written: string) {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([smhdwy])$/.exec(written) ?? [];
  return amount ? { amount: Number(amount), unit: unit as keyof typeof TIME_UNITS } : undefined;
}

export function durationWords(written: string): string {
  const parts = splitDuration(written);
  return parts ? `${parts.amount} ${TIME_UNITS[parts.unit]}${parts.amount === 1 ? '' : 's'}` : written;
}

export function attributeWords(written: string): string {
  const { name, change, args } = readAttribute(written);
  const [assessment = '', own = ''] = name.split(':');
  const spelt = ASSESSMENTS.get(assessment)?.(spellOut(own)) ?? `${assessment} ${spellOut(own)}`;
  const words = ATTRIBUTES.get(name) ?? (assessment === 'words' ? `“${own}” word count` : spelt);
  const details = args.map((each) => {
    if (each === 'unquoted') return 'outside quotes';
    return splitDuration(each) ? `in ${durationWords(each)}` : `of “${each}”`;
  });
  return [...(change ? ['change in'] : []), words, ...details].join(' ');
}

export function actionWords(written: string): string {
  const [own = '', target] = written.split(':').reverse();
  const words = spellOut(own);
  return ACTIONS.get(own) ?? (target && !words.includes(' ') ? `${words} the ${target}` : words);
}

function referenceWords(reference: unknown, operator: string): string {
  if (isList(reference))
    return reference
      .map((each) => referenceWords(each, operator))
      .join(operator === 'between' ? ' and ' : ', ');
  const written = textIn(reference);
  return /^(-?[\d.]+|true|false)$/.test(written) ? written : `“${written}”`;
}

function itemWords(item: unknown, isNested: boolean): string {
  const rule = readRule(item);
  if (rule) {
    const { attribute, operator, reference, options } = rule;
    const words = [attributeWords(attribute), operatorWords(operator), referenceWords(reference, operator)];
    return words.join(' ') + (isTrue(options.ignoreCase) ? ' in any case' : '');
  }
  const group = readGroup(item);
  if (!group?.items.length) return '(no rule yet)';
  if (group.kind === 'not') return `not (${itemWords(group.items[0], false)})`;
  if (group.items.length === 1) return itemWords(group.items[0], isNested);
  const words = group.items
    .map((each) => itemWords(each, true))
    .join(group.kind === 'all' ? ' and ' : ' or ');
  return isNested ? `(${words})` : words;
}

function actionsWords(actions: unknown): string {
  const each = listIn(actions).flatMap((item) => {
    const action = readAction(item);
    if (!action) return [];
    const details = Object.entries(action.settings)
      .filter(([name]) => name !== 'reason' && name !== 'message')
      .map(([name, value]) => `${spellOut(name)}: ${durationWords(textIn(value))}`);
    return actionWords(action.name) + (details.length > 0 ? ` (${details.join(', ')})` : '');
  });
  return each.length > 0 ? listed(each) : 'do nothing';
}

/** A conditional as "if" and "then", for people who do not read JSON. */
export function summaryOf({ properties, isCriterion }: Conditional): { when: string; then: string } {
  const [root] = listIn(properties.rules);
  const group = readGroup(root);
  const isEveryone =
    isCriterion && (root === undefined || (group?.kind === 'all' && group.items.length === 0));
  const events = isList(properties.events) ? `, on ${properties.events.map(textIn).join(' or ')}` : '';
  const when = (isEveryone ? 'anyone' : itemWords(root, false)) + events;
  if (!isCriterion) return { when, then: actionsWords(properties.actions) };
  const onLoss =
    listIn(properties.onLoss).length > 0 ? `; when that ends, ${actionsWords(properties.onLoss)}` : '';
  return { when, then: `${actionsWords(properties.onGain)}, once${onLoss}` };
}
