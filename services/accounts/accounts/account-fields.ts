import { z } from 'zod';
import { ApiError } from '../../../platform/errors';
import { checkId } from '../../../platform/limits';
import { Role } from '../../../platform/viewer';
import { checkRights, type Rights } from '../rights';

// Loose on purpose: nothing is ever sent there, and `admin@localhost` is a fair name.
const address = z
  .string()
  .regex(/^[^\s@\p{C}]+@[^\s@\p{C}]+$/u)
  .max(254);

export const foldEmail = (email: string) => email.trim().normalize('NFC').toLowerCase();

export function readEmail(written: string): string {
  const email = foldEmail(written);
  if (address.safeParse(email).success) return email;
  throw new ApiError('BAD_USER_INPUT', 'Write the email address like name@example.org.');
}

export function readName(written: string): string {
  const name = written.replace(/[\s\p{Cc}\u202A-\u202E\u2066-\u2069]+/gu, ' ').trim();
  checkId('The name', name);
  return name;
}

export function readRights({ role, boardIds }: Rights): Required<Rights> {
  if (role === Role.FORUM) {
    const message = "An account is an ADMIN or a MODERATOR. The forum's software needs a token.";
    throw new ApiError('BAD_USER_INPUT', message);
  }
  checkRights({ role, boardIds });
  return { role, boardIds: boardIds ? [...new Set(boardIds)] : null };
}
