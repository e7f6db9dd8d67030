import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, print } from 'graphql';

export const fixture = (name) => readFileSync(join(__dirname, '..', 'fixtures', name), 'utf8');

export const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The operations that must keep working, by name. */
export const contract = Object.fromEntries(
  parse(fixture('contract.graphql')).definitions.map((operation) => [operation.name.value, print(operation)]),
);

export const post = (id, content, more = {}) => ({ id, content, author: { id: `author-of-${id}` }, ...more });

export const when = (rule, actions, more = {}) => ({ rules: [{ all: [rule] }], actions, ...more });

export const ALWAYS = ['core:1', '=', '1'];
export const HAS_LINK = ['core:mycodeLinkCount', '>=', '1'];
export const LINK = 'see https://shop.example/deal';

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const minutesAgo = (minutes) => new Date(Date.now() - minutes * 60_000).toISOString();

/** A conditional, named after a word, on posts that hold it. */
export const onWord = (word, actions, more = {}) =>
  when(['text:content', 'contains', word], actions, { name: word, ...more });
