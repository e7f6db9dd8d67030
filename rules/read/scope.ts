import type { ContentTypeSpec, Vocabulary } from '../vocabulary';
import type { Diagnostics } from './diagnostics';

/** Where in the ruleset a reader stands. */
export interface Scope {
  vocabulary: Vocabulary;
  diagnostics: Diagnostics;
  /** Undefined under an unknown content type, where only the form can be checked. */
  contentType: ContentTypeSpec | undefined;
  /** Told of each assessment and action that is named but not available, as `horoscope` or `user:shred`. */
  onMissing?: (name: string) => void;
  /** None of the conditional's events comes with a previous revision. */
  neverHasPrevious?: boolean;
}
