import type { AssessmentRequest } from '../../../../platform/content/assessment';
import type { Reply } from '../../../../platform/http/outbound';
import { excerpt } from '../../../../text/storable';
import { ownTitleOf } from '../../assessments/written-passage';
import { KEEP_LISTINGS_MS, type Line, nonsense, type Protocol, ProviderFailure } from '../protocol';
import { type ProviderAnswer, ProviderName } from '../provider.entity';

const MAX_CONTENT = 50_000;
const THANKS = 'Thanks for making the web a better place.';

type Fields = Record<string, string>;

/** A refusal has status 200 too, so only the body tells. */
async function call(path: string, fields: Fields, expected: readonly string[], line: Line): Promise<Reply> {
  const { key, siteUrl } = line.settings;
  const keyed = {
    [path === 'verify-key' ? 'key' : 'api_key']: key ?? '',
    blog: siteUrl ?? '',
    blog_charset: 'UTF-8',
  };
  const reply = await line.post(`1.1/${path}`, new URLSearchParams({ ...keyed, ...fields }));
  const body = reply.body.trim();
  if (reply.status === 200 && expected.includes(body)) return { ...reply, body };

  const said = (reply.headers['x-akismet-alert-msg'] ?? reply.headers['x-akismet-debug-help'])?.toString();
  if (reply.status !== 200) throw new ProviderFailure(`it answered with status ${reply.status}`, { said });
  throw new ProviderFailure(body === 'invalid' ? 'it refused the key' : nonsense().message, { said });
}

/** With no time and no id, so that screening a post and submitting it are one question. */
function fieldsOf({ submission, values }: AssessmentRequest): Fields | undefined {
  const { sender = {}, content, facts, previous } = submission;
  const ip = sender.ip ?? values['user:lastIp'];
  const fields = {
    user_ip: ip,
    user_agent: sender.userAgent,
    referrer: sender.referrer,
    comment_type: facts.startsThread ? 'forum-post' : 'reply',
    comment_author: values['user:name'],
    comment_author_email: values['user:email'],
    comment_author_url: values['user:website'],
    comment_content: excerpt(
      [ownTitleOf(submission), content?.content].filter(Boolean).join('\n\n'),
      MAX_CONTENT,
    ),
    recheck_reason: previous && 'edit',
  };
  const given = Object.entries(fields).flatMap(([name, value]) =>
    value ? [[name, String(value)] as const] : [],
  );
  return ip ? Object.fromEntries(given) : undefined;
}

async function check(fields: Fields, line: Line): Promise<ProviderAnswer> {
  const { body, headers } = await call('comment-check', fields, ['true', 'false'], line);
  const spam = body === 'true';
  return { values: { spam, discard: spam && headers['x-akismet-pro-tip'] === 'discard' } };
}

export const akismet: Protocol<Fields> = {
  name: ProviderName.AKISMET,
  title: 'Akismet',
  description:
    "What Akismet makes of the text, with its author's name, email address, website and IP address.",
  about: null,
  attributes: {
    spam: { type: 'BOOLEAN', description: 'Whether it is spam.' },
    discard: { type: 'BOOLEAN', description: 'Whether it is such blatant spam that nobody need review it.' },
  },
  needs: () => ['user:name', 'user:email', 'user:website', 'user:lastIp'],
  defaults: {
    baseUrl: 'https://rest.akismet.com/',
    requestsPerMinute: 240,
    key: null,
    siteUrl: null,
    sendFeedback: true,
  },
  requires: () => ['key', 'siteUrl'],
  keepAnswersMs: KEEP_LISTINGS_MS,

  inquiriesFor(request) {
    const { attributes } = request;
    const question = fieldsOf(request);
    const reason = 'Akismet needs an IP address, and the forum sent neither "ip" nor the author\'s "lastIp".';
    return [question ? { attributes, question } : { attributes, reason }];
  },
  ask: (questions, line) => Promise.all(questions.map((fields) => check(fields, line))),
  test: (line) => call('verify-key', {}, ['valid'], line),
  feedback: {
    attributes: ['spam'],
    async send(fields, _attribute, isSpam, line) {
      await call(isSpam ? 'submit-spam' : 'submit-ham', fields, [THANKS], line);
    },
  },
};
