import type { Outbound } from '../../../platform/http/outbound';
import { excerpt } from '../../../text/storable';
import type { EndpointRow } from '../endpoints/endpoint.entity';
import type { DeliveryRow } from '../queue/delivery.entity';
import { post, type Transport } from './transport';

/** A message may quote a user, who must not be able to ping a channel or to dress up a link. */
export interface ChatFormat {
  (text: string, link: string | undefined): object;
}

const SLACK_ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export const slack: ChatFormat = (text, link) => {
  // Mattermost takes Slack's format, and pings on a bare @channel.
  const plain = text.replace(/[&<>]/g, (sign) => SLACK_ESCAPES[sign] ?? sign).replace(/[@[]/g, '$&\u200b');
  return {
    text: [plain, link ?? []].flat().join('\n'),
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
  };
};

/** Discord takes 2,000 characters, and each may need a backslash. */
const DISCORD_LENGTH = 850;
const NO_EMBEDS = 4;

export const discord: ChatFormat = (text, link) => {
  const plain = excerpt(text, DISCORD_LENGTH).replace(/[\\*_~`|>#[\]<-]/g, '\\$&');
  return {
    content: [plain, link ?? []].flat().join('\n'),
    allowed_mentions: { parse: [] },
    flags: NO_EMBEDS,
  };
};

/** Posts a `webhook` action's message, with a link to its inspection if Beadle knows its own address. */
export function chat(format: ChatFormat, outbound: Outbound, publicUrl: string | undefined): Transport {
  function send({ url }: EndpointRow, text: string, link?: string) {
    const body = JSON.stringify(format(text, link));
    const headers = { 'content-type': 'application/json' };
    return post(outbound, { url: new URL(url ?? ''), headers, body });
  }
  const lineOf = ({ settings, targetType, targetId }: DeliveryRow) =>
    `${String(settings.message)} (${targetType} ${targetId})`;
  return {
    atOnce: 1,
    send: (delivery, endpoint) =>
      send(endpoint, lineOf(delivery), publicUrl && `${publicUrl}/log/${delivery.inspectionId}`),
    test: (endpoint) => send(endpoint, 'Beadle can post here.'),
  };
}
