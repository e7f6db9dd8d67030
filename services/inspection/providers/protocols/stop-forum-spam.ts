import { createHash } from 'node:crypto';
import { z } from 'zod';
import { groupBy } from '../../../../platform/collections';
import {
  type Inquiry,
  KEEP_LISTINGS_MS,
  type Line,
  nonsense,
  type Protocol,
  ProviderFailure,
  soundJsonIn,
} from '../protocol';
import { type ProviderAnswer, ProviderName } from '../provider.entity';

const md5 = (email: string) => createHash('md5').update(email.toLowerCase()).digest('hex');

/** By the start of an attribute's name: the user's attribute, and the field that it is looked up as. */
const LOOKUPS: Record<
  string,
  { from: string; field: string; what: string; sent?: (value: string) => string }
> = {
  email: { from: 'user:email', field: 'email', what: 'the email address' },
  emailHash: {
    from: 'user:email',
    field: 'emailhash',
    what: 'the email address, sent as its MD5 hash',
    sent: md5,
  },
  lastIp: { from: 'user:lastIp', field: 'ip', what: "the post's IP address, or else the user's last" },
  registrationIp: { from: 'user:registrationIp', field: 'ip', what: 'the IP address of the registration' },
  username: { from: 'user:name', field: 'username', what: 'the name' },
};

interface Question {
  field: string;
  value: string;
}

const amount = z.union([
  z.number(),
  z
    .string()
    .regex(/^\d+(\.\d+)?$/)
    .transform(Number),
]);
const LISTING = z.union([
  z.object({ value: z.coerce.string().optional(), error: z.string() }),
  z.object({
    value: z.coerce.string().optional(),
    appears: z.union([amount, z.boolean()]),
    frequency: amount.pipe(z.number().min(0)).default(0),
    confidence: amount.pipe(z.number().min(0).max(100)).default(0),
  }),
]);
const LISTINGS = z.union([LISTING.transform((one) => [one]), z.array(LISTING)]);
const REPLY = z.looseObject({ success: z.union([amount, z.boolean()]), error: z.string().optional() });

type Listing = z.infer<typeof LISTING>;

/** The order of a batch's listings is not promised, so each is known by its value. */
function listingOf({ value }: Question, listings: readonly Listing[]): Listing | undefined {
  return (
    listings.find((each) => each.value === value) ??
    listings.find((each) => each.value?.toLowerCase() === value.toLowerCase())
  );
}

function answerIn(listing: Listing): ProviderAnswer {
  if ('error' in listing) return { values: {}, reason: 'It does not take this value.' };
  const { appears, frequency, confidence } = listing;
  return { values: appears ? { frequency, confidence } : { frequency: 0, confidence: 0 } };
}

async function lookUp(questions: readonly Question[], line: Line): Promise<ProviderAnswer[]> {
  const byField = groupBy(questions, ({ field }) => field);
  const form = new URLSearchParams({ json: '', confidence: '' });
  for (const [field, asked] of byField)
    for (const { value } of asked) form.append(asked.length > 1 ? `${field}[]` : field, value);

  const reply = soundJsonIn(await line.post('api', form), REPLY);
  if (!reply.success) throw new ProviderFailure('it refused the request', { said: reply.error });

  const answers: ProviderAnswer[] = [];
  for (const question of questions) {
    const listings = LISTINGS.safeParse(reply[question.field]).data;
    if (!listings?.length) throw nonsense();
    const listing = byField.get(question.field)?.length === 1 ? listings[0] : listingOf(question, listings);
    // A bad value is not repeated, and another may come back in a different spelling.
    answers.push(...(listing ? [answerIn(listing)] : await lookUp([question], line)));
  }
  return answers;
}

export const stopForumSpam: Protocol<Question> = {
  name: ProviderName.STOP_FORUM_SPAM,
  title: 'StopForumSpam',
  description: "Whether StopForumSpam lists the user, or a post's author. What is not listed gives 0.",
  about: 'user',
  attributes: Object.fromEntries(
    Object.entries(LOOKUPS).flatMap(([name, { what }]) => [
      [
        `${name}Confidence`,
        { type: 'NUMBER', description: `From 0 to 100: how surely a spammer's is ${what}.` },
      ],
      [`${name}Frequency`, { type: 'NUMBER', description: `How many reports there are of ${what}.` }],
    ]),
  ),
  needs: () => [...new Set(Object.values(LOOKUPS).map(({ from }) => from))],
  // 60 a minute stays under its 100,000 a day.
  defaults: { baseUrl: 'https://api.stopforumspam.org/', requestsPerMinute: 60, batchSize: 15 },
  requires: () => [],
  largestBatch: 15,
  keepAnswersMs: KEEP_LISTINGS_MS,

  inquiriesFor: ({ attributes: wanted, values, submission }) =>
    Object.entries(LOOKUPS).flatMap<Inquiry<Question>>(([name, { from, field, sent = String }]) => {
      const attributes = [`${name}Confidence`, `${name}Frequency`].filter((each) => wanted.includes(each));
      if (attributes.length === 0) return [];
      const value = String(
        (from === 'user:lastIp' ? submission.sender?.ip : undefined) ?? values[from] ?? '',
      ).trim();
      return value
        ? { attributes, question: { field, value: sent(value) } }
        : { attributes, reason: `${from} is unknown.` };
    }),
  ask: lookUp,
  read: (values, attribute) => values[attribute.endsWith('Confidence') ? 'confidence' : 'frequency'],
  test: (line) => lookUp([{ field: 'username', value: 'beadle-connection-test' }], line),
};
