import type { Asked, Assessment, AssessmentRequest, Measurement } from '../../../platform/content/assessment';
import { hostOf, type Link } from '../../../text/markup/markup';
import { notAmong, OF_TEXT, outside, type TextInput } from './written-text';

const parameters = ['unquoted?'] as const;
const reads = 'linkExceptionHosts';

const WRITTEN = /\[url[^[\]\n]*\](?:https?:\/\/)?|https?:\/\//gi;

const linksIn = ({ text, settings }: TextInput, asked: Asked) => outside(text.visible(asked).links, settings);
const newLinksIn = (input: TextInput, asked: Asked) =>
  notAmong(linksIn(input, asked), input.previous?.visible(asked).links);

function domainsOf({ text }: TextInput, links: Link[]): Measurement {
  const hosts = links.map(({ url }) => hostOf(url) ?? undefined);
  const matches = text.count(links).matches?.map((match, index) => ({ entry: hosts[index], ...match }));
  return { value: [...new Set(hosts.filter((host) => host !== undefined))], ...(matches && { matches }) };
}

export const linksAssessment: Assessment<AssessmentRequest, TextInput> = {
  ...OF_TEXT,
  name: 'links',
  description: 'Links in the content, in any markup, leaving out those to `$settings.linkExceptionHosts`.',
  attributes: {
    count: {
      type: 'NUMBER',
      parameters,
      reads,
      description: 'How many there are.',
      measure: (input, asked) => input.text.count(linksIn(input, asked)),
    },
    domains: {
      type: 'DOMAINS',
      parameters,
      reads,
      description: 'The hosts that they lead to.',
      measure: (input, asked) => domainsOf(input, linksIn(input, asked)),
    },
    newCount: {
      type: 'NUMBER',
      parameters,
      reads,
      description: 'Those whose address the previous revision did not link to. In a new post, all of them.',
      measure: (input, asked) => input.text.count(newLinksIn(input, asked)),
    },
    newDomains: {
      type: 'DOMAINS',
      parameters,
      reads,
      description: 'The hosts that those lead to.',
      measure: (input, asked) => domainsOf(input, newLinksIn(input, asked)),
    },
    writtenCount: {
      type: 'NUMBER',
      description:
        'As Wedge counts: every `[url]` tag and `http(s)://` address as written, even in code and images, with no exceptions.',
      measure: ({ text }) =>
        text.count(
          Array.from(text.revision.content.matchAll(WRITTEN), ({ 0: found, index }) => ({
            start: index,
            end: index + found.length,
          })),
        ),
    },
  },
};
