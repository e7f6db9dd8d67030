import type { Passage } from '../../../models/passage';
import type { Submission } from '../../../platform/content/submission';
import type { RulesetSettings } from '../../../rules/ruleset';
import type { Span } from '../../../text/span';
import { type Found, outside, WrittenText } from './written-text';

export interface WrittenPassage extends Passage {
  /** Where a span of `text` was written. */
  locate(span: Span): Found;
  linkAt(index: number): Span | undefined;
}

/** Empty for a reply that only repeats its thread's, so that one rude title does not taint every answer. */
export function ownTitleOf({ content, facts }: Submission): string {
  const title = content?.title ?? '';
  return facts.startsThread !== true && /^\s*re\s*:/i.test(title) ? '' : title;
}

/** What a model reads: the title on a line of its own, the visible text, and where its links lead. */
export function passageIn(
  submission: Submission,
  options: { unquoted?: boolean } = {},
  settings?: RulesetSettings,
): WrittenPassage {
  const visible = WrittenText.of(submission.content).visible(options);
  const own = ownTitleOf(submission);
  const title = own && `${own}\n`;
  const links = settings ? outside(visible.links, settings) : visible.links;
  return {
    text: title + visible.text,
    links: links.map(({ url }) => url),
    linkAt: (index) => links[index],
    locate({ start, end }) {
      if (start < title.length) return { field: 'title', start, end: Math.min(end, title.length - 1) };
      const written = visible.sourceSpan({ start: start - title.length, end: end - title.length });
      return { field: 'content', start: written.start, end: written.end };
    },
  };
}
