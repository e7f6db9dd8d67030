import type { ContentTypeSpec, Vocabulary } from '../vocabulary';
import type { Diagnostics } from './diagnostics';

/** Where in the ruleset a reader stands. */
export interface Scope {
  vocabulary: Vocabulary;
  diagnostics: Diagnostics;
  /** Undefined under an unknown content type, where only the form can be checked. */
  contentType: ContentTypeSpec | undefined;
}
