/** What `text.matchAll(search)` gives, without the copy of the pattern that it makes for every call. */
export function matchesIn(text: string, search: RegExp): RegExpExecArray[] {
  if (!search.global) throw new Error(`${search} needs the flag "g".`);
  const matches: RegExpExecArray[] = [];
  search.lastIndex = 0;
  for (let match; (match = search.exec(text));) {
    if (match[0] === '') throw new Error(`${search} must not match an empty text.`);
    matches.push(match);
  }
  return matches;
}
