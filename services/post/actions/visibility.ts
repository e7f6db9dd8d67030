import { Visibility } from '../post.entity';
import { prevent, softDelete, unapprove } from './post.actions';

const MILDEST_FIRST = [Visibility.VISIBLE, Visibility.UNAPPROVED, Visibility.DELETED];

const AFTER_ACTION: Partial<Record<string, Visibility>> = {
  [unapprove.name]: Visibility.UNAPPROVED,
  [softDelete.name]: Visibility.DELETED,
  [prevent.name]: Visibility.DELETED,
};

/** An action can only hide a post further: holding a deleted post does not bring it back. */
export function visibilityAfter(current: Visibility, action: string): Visibility {
  const asked = AFTER_ACTION[action] ?? current;
  return MILDEST_FIRST.indexOf(asked) > MILDEST_FIRST.indexOf(current) ? asked : current;
}
