import MarkdownIt from 'markdown-it';

/** Safely under the depth at which the parser drops what is left of a text. */
const MAX_BLOCK_DEPTH = 40;

const FORUM_TAG = /\[(?:(quote|mention|user)(?:[= ][^[\]\n]*)?|\/(quote|mention|user))\]/iy;
const QUOTE_TAG_ALONE = /^\[(?:quote(?:[= ][^[\]]*)?|\/quote)\]\s*$/i;

const parser = new MarkdownIt({ html: true });
parser.normalizeLink = parser.normalizeLinkText = (address: string) => address;
// Escapes and entities stay tokens of their own, so that a text token is a copy of its source.
parser.core.ruler.disable('text_join');

const paragraph = parser.block.ruler.getRules('').at(-1);
parser.block.ruler.before(
  'table',
  'too_deep',
  (state, ...rest) => state.level >= MAX_BLOCK_DEPTH && !!paragraph?.(state, ...rest),
);

// Otherwise a ">" line just before [/quote] would run on into the author's reply.
parser.block.ruler.before(
  'reference',
  'quote_tag_line',
  (state, line, _endLine, silent) => {
    const content = state.src.slice(
      (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0),
      state.eMarks[line],
    );
    if (!QUOTE_TAG_ALONE.test(content)) return false;
    if (silent) return true;
    state.line = line + 1;
    Object.assign(state.push('inline', '', 0), { content, map: [line, state.line], children: [] });
    return true;
  },
  { alt: ['paragraph', 'reference', 'blockquote'] },
);

parser.inline.ruler.after('link', 'forum_tag', (state, silent) => {
  if (silent || state.src[state.pos] !== '[') return false;
  FORUM_TAG.lastIndex = state.pos;
  const [content, opens, closes = ''] = FORUM_TAG.exec(state.src) ?? [];
  if (!content || state.pos + content.length > state.posMax) return false;
  state.push(opens ? 'forum_tag_open' : 'forum_tag_close', (opens ?? closes).toLowerCase(), 0).content =
    content;
  state.pos += content.length;
  return true;
});

// The parser keeps no positions within a block, so this rule runs all the others and notes them.
const inlineRules = parser.inline.ruler.getRules('');
parser.inline.ruler.before('text', 'positions', (state, silent) => {
  if (silent) return false;
  const { pos: start, tokens } = state;
  const before = tokens.length;
  if (!inlineRules.some((rule) => rule(state, false))) state.pending += state.src.charAt(state.pos++);
  const last = tokens.at(-1);
  if (last && tokens.length > before) last.map = [start, state.pos];
  return true;
});

/**
 * CommonMark with tables, and the BBCode quotes and mentions that Markdown forums accept.
 * The last inline token of each construct has the construct's offsets in its block as its `map`.
 */
export function parseMarkdown(source: string): MarkdownIt.Token[] {
  return parser.parse(source, {});
}
