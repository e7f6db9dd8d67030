import { ApiError } from '../../platform/errors';
import { checkId } from '../../platform/limits';
import { Role } from '../../platform/viewer';

/** What a token or an account may do. */
export interface Rights {
  role: Role;
  boardIds?: string[] | null;
}

export function checkRights({ role, boardIds }: Rights): void {
  if (boardIds && role !== Role.MODERATOR) {
    throw new ApiError('BAD_USER_INPUT', 'Only a moderator can be limited to boards.');
  }
  if (boardIds?.length === 0) {
    throw new ApiError('BAD_USER_INPUT', 'Name at least one board, or leave boardIds out for all boards.');
  }
  for (const id of boardIds ?? []) checkId('A board id', id);
}

export function describeRights({ role, boardIds }: Rights): string {
  return role.toLowerCase() + (boardIds ? ` of the boards ${boardIds.join(', ')}` : '');
}
