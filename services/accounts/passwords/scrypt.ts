import { randomBytes, scrypt } from 'node:crypto';
import { ApiError } from '../../../platform/errors';

/** OWASP's choice: 128 MiB for each hash. */
const PARAMETERS = 'ln=17,r=8,p=1';
const KEY_BYTES = 32;

/** Half of Node's thread pool, which files and DNS need too. */
const AT_ONCE = 2;
const MAX_WAITING = 32;

/** A stored hash is a PHC string, `$scrypt$parameters$salt$key`. Its recipe is all but the key. */
export const recipeOf = (hash: string) => hash.slice(0, hash.lastIndexOf('$'));
export const isCurrent = (recipe: string) => recipe.startsWith(`$scrypt$${PARAMETERS}$`);
export const newRecipe = () => `$scrypt$${PARAMETERS}$${unpadded(randomBytes(16))}`;

const unpadded = (bytes: Buffer) => bytes.toString('base64').replaceAll('=', '');

export class Scrypt {
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  async hash(password: string, recipe: string): Promise<string> {
    await this.takeTurn();
    try {
      return `${recipe}$${unpadded(await derive(password, recipe))}`;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  private async takeTurn(): Promise<void> {
    if (this.running < AT_ONCE) return void this.running++;
    if (this.waiting.length >= MAX_WAITING) {
      throw new ApiError('UNAVAILABLE', 'Too many people are signing in at once. Try again shortly.');
    }
    await new Promise<void>((resolve) => this.waiting.push(resolve));
  }
}

function derive(password: string, recipe: string): Promise<Buffer> {
  const [, ln, r, p, salt] = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([\w+/]+)$/.exec(recipe) ?? [];
  if (!salt) throw new Error('A stored password hash is of an unknown kind.');
  const cost = { N: 2 ** Number(ln), r: Number(r), p: Number(p) };
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  // Keyboards differ in how they compose the same letters.
  const text = password.normalize('NFKC');
  return new Promise((resolve, reject) =>
    scrypt(text, Buffer.from(salt, 'base64'), KEY_BYTES, options, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}
