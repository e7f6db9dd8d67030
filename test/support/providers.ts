import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

// Local servers that follow each provider's documented contract, and refuse what the real one would.

export const KEY = 'secret+key/0123456789';

/** Beadle calls loopback only with this. */
export const ON_LOOPBACK = { BEADLE_ALLOW_PRIVATE_ADDRESSES: 'true' };

const json = (status, body, headers = {}) => ({ status, body: JSON.stringify(body), headers });
const rudeness = (text) => (/idiot/i.test(text) ? 0.93 : 0.04);

const PERSPECTIVE_ANYWHERE = [
  'TOXICITY',
  'SEVERE_TOXICITY',
  'IDENTITY_ATTACK',
  'INSULT',
  'PROFANITY',
  'THREAT',
];
const PERSPECTIVE_ENGLISH =
  `SEXUALLY_EXPLICIT FLIRTATION ATTACK_ON_AUTHOR ATTACK_ON_COMMENTER INCOHERENT INFLAMMATORY
  LIKELY_TO_REJECT OBSCENE SPAM UNSUBSTANTIAL`.split(/\s+/);

export const perspectiveFault = (errorType, message) =>
  json(400, {
    error: {
      ...{ code: 400, message, status: 'INVALID_ARGUMENT' },
      details: [{ '@type': 'type.googleapis.com/google.commentanalyzer.v1alpha1.Error', errorType }],
    },
  });

function perspective({ path, query, body }) {
  if (query.key !== KEY) return perspectiveFault(undefined, `API key not valid: ${query.key}`);
  if (path === '/v1alpha1/comments:suggestscore') return json(200, {});
  if (path !== '/v1alpha1/comments:analyze') return { status: 404, body: 'Not Found' };

  const { text } = body.comment;
  const names = Object.keys(body.requestedAttributes ?? {});
  const language = /bonjour/i.test(text) ? 'fr' : 'en';
  const unsupported = names.find((name) => language !== 'en' && PERSPECTIVE_ENGLISH.includes(name));
  const stray = names.find((name) => ![...PERSPECTIVE_ANYWHERE, ...PERSPECTIVE_ENGLISH].includes(name));
  if (!text) return perspectiveFault('COMMENT_EMPTY', 'Comment must be non-empty.');
  if (Buffer.byteLength(text) > 20_480) return perspectiveFault('COMMENT_TOO_LONG', 'Comment text too long.');
  if (!/\p{L}/u.test(text)) return perspectiveFault('LANGUAGE_DETECTION_FAILED', 'Unable to detect language');
  if (names.length === 0) return perspectiveFault('NO_REQUESTED_ATTRIBUTES', 'Missing requested_attributes');
  if (stray) return perspectiveFault('INVALID_REQUEST', `Unknown requested attribute: ${stray}`);
  if (unsupported)
    return perspectiveFault(
      'LANGUAGE_NOT_SUPPORTED_BY_ATTRIBUTE',
      `Attribute ${unsupported} does not support request languages: ${language}`,
    );
  const summaryScore = { value: rudeness(text), type: 'PROBABILITY' };
  return json(200, {
    attributeScores: Object.fromEntries(names.map((name) => [name, { summaryScore }])),
    languages: [language],
  });
}

const CATEGORIES = `harassment harassment/threatening hate hate/threatening illicit illicit/violent self-harm
  self-harm/instructions self-harm/intent sexual sexual/minors violence violence/graphic`.split(/\s+/);

export const openAiFault = (status, message, param = null) =>
  json(status, { error: { message, type: 'invalid_request_error', param, code: null } });

function openAi({ path, headers, body }) {
  if (headers.authorization !== `Bearer ${KEY}`)
    return openAiFault(401, `Incorrect API key provided: ${headers.authorization}`);
  if (path !== '/v1/moderations') return openAiFault(404, 'Unknown request URL');
  const texts = [body.input].flat();
  if (texts.some((text) => text.includes('unreadable'))) return openAiFault(400, 'Invalid input', 'input');
  const results = texts.map((text) => {
    const scores = CATEGORIES.map((name) => [name, name === 'harassment' ? rudeness(text) : 0.01]);
    return {
      flagged: rudeness(text) > 0.5,
      categories: Object.fromEntries(
        scores.map(([name, score]) => [name, name.startsWith('illicit') ? null : score > 0.5]),
      ),
      category_scores: Object.fromEntries(scores),
    };
  });
  return json(200, { id: 'modr-1', model: body.model ?? 'omni-moderation-latest', results });
}

function akismet({ path, body }) {
  const plain = (text, headers = {}) => ({ status: 200, body: text, headers });
  if (path === '/1.1/verify-key') return plain(body.key === KEY && body.blog ? 'valid' : 'invalid');
  if (body.api_key !== KEY)
    return plain('invalid', { 'x-akismet-debug-help': `We were unable to verify ${body.api_key}` });
  if (!body.blog || !body.user_ip)
    return plain('Missing required field.', { 'x-akismet-debug-help': 'Empty "user_ip" value' });
  if (/^\/1\.1\/submit-(spam|ham)$/.test(path)) return plain('Thanks for making the web a better place.');
  if (body.comment_author_email === 'akismet-guaranteed-spam@example.com')
    return plain('true', { 'x-akismet-pro-tip': 'discard' });
  return plain(String(body.comment_author === 'viagra-test-123'));
}

/** The hash is that of spammer@spam.example. */
const LISTED = ['spammer@spam.example', '4de0fdc87a38e665fb42d2bc6fc9cc4b', 'spambot', '203.0.113.9'];

function stopForumSpam({ form }) {
  const listing = (value) => {
    if (value === 'not an address') return { error: 'invalid email' };
    if (value === 'lapsed') return { value, appears: 0, frequency: 0, confidence: 40 };
    const hit = { appears: 1, frequency: 12, confidence: 87.5, lastseen: '2026-01-01 00:00:00' };
    return { value, ...(LISTED.includes(value) ? hit : { appears: 0, frequency: 0 }) };
  };
  const fields = [...new Set(form.keys())].filter((name) =>
    /^(ip|email|emailhash|username)(\[\])?$/.test(name),
  );
  if (!form.has('json')) return { status: 200, body: '<response success="true"/>' };
  if (fields.length === 0 || fields.flatMap((name) => form.getAll(name)).length > 15)
    return json(200, { success: 0, error: 'request not understood' });
  const answers = fields.map((name) =>
    name.endsWith('[]')
      ? [name.slice(0, -2), form.getAll(name).map(listing).reverse()]
      : [name, listing(form.get(name))],
  );
  return json(200, { success: 1, ...Object.fromEntries(answers) });
}

const CONTRACTS = {
  PERSPECTIVE: { answer: perspective, path: '/v1alpha1', settings: { key: KEY } },
  OPEN_AI: { answer: openAi, path: '/v1', settings: { key: KEY } },
  AKISMET: { answer: akismet, path: '', settings: { key: KEY, siteUrl: 'https://forum.example' } },
  STOP_FORUM_SPAM: { answer: stopForumSpam, path: '', settings: {} },
};

const open = new Set();

/**
 * `requests` lists what it was sent. While `trouble` is set, that answers in its place: a reply, or a function
 * that may wait, use the response itself, or give nothing to let the contract answer.
 */
export async function standIn(name) {
  const { answer, path, settings } = CONTRACTS[name];
  const provider = { requests: [], trouble: undefined };
  const server = createServer(async (incoming, response) => {
    const { pathname, searchParams } = new URL(incoming.url, 'http://stand-in');
    const sent = await text(incoming);
    const form = new URLSearchParams(sent);
    const body =
      incoming.headers['content-type'] === 'application/json' ? JSON.parse(sent) : Object.fromEntries(form);
    const request = {
      path: pathname,
      query: Object.fromEntries(searchParams),
      headers: incoming.headers,
      body,
      form,
    };
    provider.requests.push(request);
    const { trouble } = provider;
    const reply =
      (typeof trouble === 'function' ? await trouble(request, response) : trouble) ?? answer(request);
    if (!response.headersSent) response.writeHead(reply.status, reply.headers).end(reply.body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  open.add(close);
  const host = `127.0.0.1:${server.address().port}`;
  return Object.assign(provider, {
    host,
    close,
    settings: { ...settings, baseUrl: `http://${host}${path}` },
  });
}

export function closeStandIns() {
  for (const close of open) close();
  open.clear();
}

export const PROVIDER = `name enabled state baseUrl hasKey timeoutMs requestsPerMinute batchSize model siteUrl doNotStore
  sendFeedback pausedUntil lastError`;

export const CONFIGURE = `mutation ($name: ProviderName!, $input: ProviderInput!) {
  configureProvider(name: $name, input: $input) { ${PROVIDER} }
}`;

/** Starts a stand-in, and switches the forum's provider on with its address. */
export async function connect(forum, name, input = {}) {
  const provider = await standIn(name);
  await forum.ask(CONFIGURE, {
    name,
    input: { enabled: true, requestsPerMinute: 6000, ...provider.settings, ...input },
  });
  return provider;
}
