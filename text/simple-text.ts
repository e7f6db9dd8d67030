const NOT_SIMPLE = /[^ -~\t\r\n–—‘’“”…°]/;

/**
 * Whether a text is printable ASCII but for a little punctuation, as most English is. It then has no accents,
 * no invisible characters and no look-alikes, and a pattern for it needs none of Unicode's slow classes.
 */
export function isSimple(text: string): boolean {
  return !NOT_SIMPLE.test(text);
}
