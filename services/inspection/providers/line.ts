import { type Outbound, OutboundError, type Reply, retryAfterMs } from '../../../platform/http/outbound';
import { excerpt, storableText } from '../../../text/storable';
import { type Line, ProviderFailure } from './protocol';
import type { ProviderSettings } from './provider.entity';

const DEFAULT_PAUSE_MS = 15_000;
const LONGEST_PAUSE_MS = 3_600_000;

/** `beforeCall` may refuse, by throwing. */
export function lineTo(
  settings: ProviderSettings,
  outbound: Outbound,
  beforeCall?: () => Promise<void>,
): Line {
  return {
    settings,
    async post(path, body, headers) {
      await beforeCall?.();
      const isForm = body instanceof URLSearchParams;
      const call = {
        url: new URL(settings.baseUrl + path),
        headers: {
          'content-type': isForm ? 'application/x-www-form-urlencoded' : 'application/json',
          ...headers,
        },
        body: isForm ? body.toString() : JSON.stringify(body),
      };
      const reply = await outbound.request(call, settings.timeoutMs).catch((error: unknown) => {
        throw error instanceof OutboundError ? new ProviderFailure(error.message) : error;
      });
      checkStatus(reply);
      return reply;
    },
  };
}

/** What means the same from every provider. A refusal of the key is never quoted, since it may repeat part of it. */
function checkStatus(reply: Reply): void {
  const { status } = reply;
  const asked = retryAfterMs(reply);
  if (status === 429 || (status === 503 && asked !== undefined)) {
    const retryInMs = Math.min(Math.max(asked ?? DEFAULT_PAUSE_MS, 1), LONGEST_PAUSE_MS);
    throw new ProviderFailure(status === 429 ? 'it is over its quota' : 'it has asked Beadle to wait', {
      retryInMs,
    });
  }
  if (status === 401 || status === 403)
    throw new ProviderFailure(`it refused the key, with status ${status}`);
  if (status >= 300 && status < 400)
    throw new ProviderFailure('it answered with a redirect, which is not followed');
}

/** Something that the provider said, less the key in any of the spellings that it was sent in. */
export function withoutKey(said: string, { key }: ProviderSettings, maxLength: number): string {
  const spellings = key
    ? [key, encodeURIComponent(key), new URLSearchParams({ '': key }).toString().slice(1)]
    : [];
  return storableText(
    excerpt(
      spellings.reduce((text, spelling) => text.replaceAll(spelling, '[key]'), said),
      maxLength,
    ),
  );
}

/** For admins. */
export function describeFailure({ message, said }: ProviderFailure, settings: ProviderSettings): string {
  const sentence = `${message.charAt(0).toUpperCase()}${message.slice(1)}.`;
  return said ? `${sentence} It said: ${withoutKey(said, settings, 300)}` : sentence;
}
