import type { Match, Measurement } from '../../../platform/content/assessment';
import type { Content } from '../../../platform/content/submission';
import type { Markup } from '../../../text/markup/markup';
import { readMarkup } from '../../../text/markup/read-markup';
import type { Span } from '../../../text/span';
import { excerpt } from '../../../text/storable';
import { SearchableText } from '../../../text/words/searchable-text';
import type { Finder } from '../../../text/words/word-filter';

const FIELDS = ['title', 'content'] as const;
const MAX_MATCHES_LOGGED = 20;
const MAX_MATCH_LENGTH = 200;

type Found = Span & Pick<Match, 'field'>;

/** One revision's text. Each way of reading it is worked out at most once, and only if asked for. */
export class PostText {
  private readonly searchable: Partial<Record<Match['field'], SearchableText>> = {};
  private readMarkup?: Markup;

  constructor(private readonly revision: Content) {}

  get markup(): Markup {
    return (this.readMarkup ??= readMarkup(this.revision.content, this.revision.format));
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

  /** Their number, with the first of them as evidence. */
  count(found: readonly (Span & Partial<Found>)[]): Measurement {
    if (found.length === 0) return { value: 0 };
    const matches = found.slice(0, MAX_MATCHES_LOGGED).map(({ field = 'content', start, end }) => ({
      field,
      start,
      end,
      text: excerpt(this.revision[field].slice(start, end), MAX_MATCH_LENGTH).toWellFormed(),
    }));
    return { value: found.length, matches };
  }
}
