import { hash } from 'node:crypto';
import { getDomain } from 'tldts';
import { groupBy } from '../../../platform/collections';
import type { Submission } from '../../../platform/content/submission';
import { bandsOf, type Fingerprint, fingerprintOf } from '../../../text/fingerprint';
import { hostOf, type Link } from '../../../text/markup/markup';
import { passageIn } from '../assessments/written-passage';
import { WrittenText } from '../assessments/written-text';

const MOST_DOMAINS = 20;

/** What a text is known again by. Each key holds its forum and content type, so nothing crosses between those. */
export interface Marks {
  fingerprint: Fingerprint | null;
  textKeys: string[];
  domains: { key: string; links: Link[] }[];
}

/** What the author quotes is left out, or every reply would repeat the post that it answers. */
export function marksOf(submission: Submission): Marks {
  const { forumId, contentType, content } = submission;
  const keyOf = (mark: string) =>
    BigInt.asIntN(
      64,
      BigInt(`0x${hash('sha256', `${forumId} ${contentType} ${mark}`).slice(0, 16)}`),
    ).toString();
  const fingerprint = fingerprintOf(passageIn(submission, { unquoted: true }).text);
  const byDomain = groupBy(WrittenText.of(content).visible({ unquoted: true }).links, ({ url }) =>
    domainOf(url),
  );
  return {
    fingerprint,
    textKeys: fingerprint ? bandsOf(fingerprint).map(keyOf) : [],
    domains: [...byDomain]
      .flatMap(([domain, links]) => (domain ? { key: keyOf(domain), links } : []))
      .slice(0, MOST_DOMAINS),
  };
}

/** The registered name, so that a new subdomain for each post hides nothing, and blogs on one platform stay apart. */
function domainOf(url: string): string | null {
  const host = hostOf(url);
  return host && (getDomain(host, { allowPrivateDomains: true, extractHostname: false }) ?? host);
}

export function toBytes(fingerprint: Fingerprint): Buffer {
  const bytes = Buffer.alloc(fingerprint.byteLength);
  fingerprint.forEach((value, place) => bytes.writeUInt16BE(value, place * 2));
  return bytes;
}

export function fromBytes(bytes: Buffer): Fingerprint {
  return new Uint16Array(bytes.length / 2).map((_, place) => bytes.readUInt16BE(place * 2));
}
