import { createHash, randomBytes } from 'node:crypto';

// A secret of 256 random bits cannot be guessed, so a slow hash would add nothing.
export const newSecret = () => randomBytes(32).toString('base64url');
export const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');
