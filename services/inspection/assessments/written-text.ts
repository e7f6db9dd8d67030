import type { AssessmentRequest, Match, Measurement } from '../../../platform/content/assessment';
import type { Content } from '../../../platform/content/submission';
import type { RulesetSettings } from '../../../rules/ruleset';
import { hostOf, type Link, type Markup } from '../../../text/markup/markup';
import { readMarkup } from '../../../text/markup/read-markup';
import type { Rendering } from '../../../text/markup/rendering';
import {
  readVisibleText,
  render,
  type VisibleText,
  visibleTextOf,
  withoutQuotes,
} from '../../../text/markup/visible-text';
import type { Span } from '../../../text/span';
import { excerpt } from '../../../text/storable';
import { SearchableText } from '../../../text/words/searchable-text';
import type { Finder } from '../../../text/words/word-filter';
import type { WordList } from '../../../text/words/word-list';

const FIELDS = ['title', 'content'] as const;
const MAX_MATCHES_LOGGED = 100;
const MAX_MATCH_LENGTH = 200;
const NOTHING: Content = { title: '', content: '', format: 'PLAIN' };

/** A revision carries its reading unseen. In a WeakMap, every reading would outlive quick collections. */
const READING = Symbol('reading');

export type Found = Span & Pick<Match, 'field'>;

/** One revision's text. Each way of reading it is worked out at most once, whichever assessments ask. */
export class WrittenText {
  private readonly searchable: Partial<Record<Match['field'], SearchableText>> = {};
  private readonly seen: Partial<Record<'title' | 'all' | 'unquoted', VisibleText>> = {};
  private rendering?: Rendering;
  private readMarkup?: Markup;

  private constructor(readonly revision: Content) {}

  static of(content: Content | null): WrittenText {
    const revision: Content & { [READING]?: WrittenText } = content ?? NOTHING;
    if (revision[READING]) return revision[READING];
    const text = new WrittenText(revision);
    Object.defineProperty(revision, READING, { value: text });
    return text;
  }

  /** As MyBB renders it. */
  get markup(): Markup {
    return (this.readMarkup ??= readMarkup(this.revision.content, this.revision.format, () =>
      this.visible({}),
    ));
  }

  visible({ unquoted = false }: { unquoted?: boolean }): VisibleText {
    const rendering = (this.rendering ??= render(this.revision.content, this.revision.format));
    if (unquoted && rendering.quotes.length > 0)
      return (this.seen.unquoted ??= visibleTextOf(withoutQuotes(rendering)));
    return (this.seen.all ??= visibleTextOf(rendering));
  }

  /** In the title and in the content, markup included. */
  find(finder: Finder): Found[] {
    return FIELDS.flatMap((field) =>
      finder((this.searchable[field] ??= new SearchableText(this.revision[field]))).map((span) => ({
        ...span,
        field,
      })),
    );
  }

  /** In the title and in the visible text. */
  findListed(list: WordList, options: { unquoted?: boolean }): Found[] {
    const { title } = this.revision;
    const inTitle = title ? list.find((this.seen.title ??= readVisibleText(title, 'PLAIN'))) : [];
    return [
      ...inTitle.map(({ start, end }): Found => ({ start, end, field: 'title' })),
      ...list.find(this.visible(options)).map(({ start, end }): Found => ({ start, end, field: 'content' })),
    ];
  }

  /** Their number, with the first of them as evidence. */
  count(found: readonly (Span & Partial<Found> & Pick<Match, 'weight'>)[]): Measurement {
    if (found.length === 0) return { value: 0 };
    const matches = found.slice(0, MAX_MATCHES_LOGGED).map(({ field = 'content', start, end, weight }) => {
      const text = excerpt(this.revision[field].slice(start, end), MAX_MATCH_LENGTH).toWellFormed();
      return weight === undefined ? { field, start, end, text } : { field, start, end, weight, text };
    });
    return { value: found.length, matches };
  }
}

export interface TextInput {
  text: WrittenText;
  previous: WrittenText | null;
  settings: RulesetSettings;
}

/** What the assessments of text have in common. */
export const OF_TEXT = {
  version: '1',
  about: null,
  cost: 0,
  replayable: true,
  load: (requests: readonly AssessmentRequest[]): TextInput[] =>
    requests.map(({ submission: { content, previous }, settings }) => ({
      text: WrittenText.of(content),
      previous: previous && WrittenText.of(previous),
      settings,
    })),
};

export function outside(links: readonly Link[], { linkExceptionHosts }: RulesetSettings): Link[] {
  return links.filter(
    ({ url }) => linkExceptionHosts.size === 0 || !linkExceptionHosts.has(hostOf(url) ?? ''),
  );
}

export function notAmong(links: readonly Link[], earlier: readonly Link[] = []): Link[] {
  const addressOf = ({ url }: Link) => URL.parse(url)?.href ?? url;
  const known = new Set(earlier.map(addressOf));
  return links.filter((link) => !known.has(addressOf(link)));
}
