import { LocalModels } from '../models/local-models';
import type { RulesetSettings } from '../rules/ruleset';
import type { Value } from '../rules/vocabulary';
import { hostOf } from '../text/markup/markup';
import { readVisibleText } from '../text/markup/visible-text';
import { capitalsShare, lengthOf, wordCount } from '../text/signals';
import { type Random, seeded } from '../training/random';
import type { BenchPost } from './posts';

/** By attribute. */
export type GivenValues = Record<string, Value>;

/** For each post, all that the benchmark's ruleset asks about: measured from its text, or else drawn by lot. */
export function givenValues(posts: readonly BenchPost[], { lists }: RulesetSettings): GivenValues[] {
  const random = seeded(7);
  const models = LocalModels.load();
  return posts.map(({ content, format, kind }) => {
    const visible = readVisibleText(content, format);
    const links = visible.links.map(({ url }) => url);
    const reading = models.read({ text: visible.text, links });
    return {
      'text:content': content,
      'text:visible': visible.text,
      'text:length': lengthOf(visible.text),
      'text:wordCount': wordCount(visible.text),
      'text:capitalsShare': capitalsShare(visible.text),
      'text:mentionCount': visible.mentions.length,
      'links:count': links.length,
      'links:newCount': links.length,
      'links:domains': [...new Set(links.flatMap((url) => hostOf(url) ?? []))],
      // The peers have no unknown values.
      'local:spam': reading.score('spam') ?? 0,
      'local:toxicity': reading.score('toxicity') ?? 0,
      ...Object.fromEntries([...lists].map(([name, list]) => [`words:${name}`, list.find(visible).length])),
      ...circumstances(random, kind === 'spam'),
    };
  });
}

function circumstances(random: Random, isSpam: boolean): GivenValues {
  const below = (limit: number) => Math.floor(random() * limit);
  const oneIn = (count: number) => below(count) === 0;
  const isNewcomer = isSpam || oneIn(10);
  const extensions = oneIn(20) ? [oneIn(10) ? 'zip' : 'jpg'] : [];
  return {
    'text:title': isSpam && oneIn(5) ? 'Read this!!!' : 'Re: A question',
    'post:startsThread': oneIn(5),
    'post:boardId': oneIn(50) ? 'market' : 'general',
    'attachments:count': extensions.length,
    'attachments:extensions': extensions,
    'attachments:totalBytes': extensions.length * below(5_000_000),
    'user:postCount': isNewcomer ? below(5) : 50 + below(5000),
    'user:postCount(1h)': 1 + below(5),
    'user:daysRegistered': isNewcomer ? below(10) : 700 + below(3000),
    'user:groups': !isNewcomer && oneIn(30) ? ['members', 'moderators'] : ['members'],
    'user:emailConfirmed': !(isNewcomer && oneIn(10)),
    'user:emailDomain': [isSpam && oneIn(10) ? 'mailinator.com' : 'mail.example'],
    'user:websiteFieldFilled': Number(oneIn(5)),
    'waves:duplicateAuthors(1h)': isSpam ? below(6) : 0,
    'waves:domainAuthors(1h)': isSpam ? below(8) : 0,
  };
}
