import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { hostOf } from '../../text/markup/markup';
import { readVisibleText } from '../../text/markup/visible-text';

const FORMATS = ['BBCODE', 'MARKDOWN', 'HTML', 'PLAIN'];
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();
const shown = (format, source, options?) => squeezed(readVisibleText(source, format, options).text);
const written = (source, spans) => spans.map(({ start, end }) => source.slice(start, end));
const jumbleOf = (pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: 'max' });

test.each([
  ['BBCODE', 'ca[b][/b]si[COLOR=red]no[/color]', 'casino'],
  ['BBCODE', 'you[tube] a[i] [b]open', 'you[tube] a[i] [b]open'],
  ['BBCODE', 'a[quote=Ann]b[/quote]c[list][*]d[*]e[/list][h1]f[/h1]g', 'a b c d e f g'],
  ['BBCODE', 'a[code=js][b]http://a.example[/b][/code]', 'a [b]http://a.example[/b]'],
  ['BBCODE', 'a[img]http://a.example/p.png[/img]b [img]no address[/img]', 'a b [img]no address[/img]'],
  ['BBCODE', 'a[url]a.example[/url]b [url=http://a.example]label[/url]', 'a b label'],
  ['BBCODE', 'http://a.example/x[b]word[/b] [url=http://a.example/x]open', 'word [url= ]open'],
  ['HTML', '<p class="x" title="y">&#99;a<b>si</b><!-- z -->no &amp; co</p><p>b<br>c</p>', 'casino & co b c'],
  ['HTML', 'a<script>b</script><style>c</style></div>d<img alt="e">f', 'ad f'],
  ['HTML', '<a href="https://www.a.example/page">a.example/pa…</a> <a href="http://a.example">a</a>', 'a'],
  ['HTML', 'a <style>never closed', 'a never closed'],
  ['MARKDOWN', '# A #\n\nca**si**no \\*b\\* &eacute; ~~c~~ `*d*`', 'A casino *b* é c *d*'],
  ['MARKDOWN', '[a](http://a.example "t") ![b](x) <http://b.example> [c]\n\n[c]: http://c.example', 'a c'],
  ['MARKDOWN', '|a|b|\n|-|-|\n|c\\|d|e|\n\n```js\nf\n```\n<div title="x">\ng</div>', 'a b c|d e f g'],
  ['MARKDOWN', '[quote="ann, post:1"]\na\n[/quote]\nb [quote] c', 'a b [quote] c'],
  ['PLAIN', '<b>a</b> &amp; https://a.example?q=x#y b', '<b>a</b> &amp; b'],
  ['PLAIN', 'http://a.example/x，你好', '，你好'],
])('a reader of the %s %j sees %j', (format, source, text) => {
  expect(shown(format, source)).toBe(text);
});

test.each([
  ['BBCODE', 'a[quote]b[quote="Ann"]c[/quote]d[/quote]e', 'a e'],
  ['BBCODE', '[quote]a[quote]b[/quote]c', '[quote]a c'],
  ['BBCODE', '[code][quote][/code]a[/quote]', '[quote] a[/quote]'],
  [
    'HTML',
    'a<blockquote><p>b</blockquote>c<q>d</q>e<aside class="x quote">f</aside><aside>g</aside>',
    'a c e g',
  ],
  ['HTML', '<div><blockquote>a</div>b</blockquote><q>c', 'a b c'],
  ['MARKDOWN', 'a\n> b\nlazy\n\nc\n- > d\n- e', 'a c e'],
  ['MARKDOWN', '[quote="ann, post:1"]\n> a\n[/quote]\nb', 'b'],
  ['MARKDOWN', '`[quote]` a [/quote]\n\n<blockquote>\n\nb\n\n</blockquote>\n\nc', '[quote] a [/quote] c'],
  ['MARKDOWN', '[quote]\na', '[quote] a'],
  ['PLAIN', '> a\r\nb > c\n>> d', 'b > c'],
])("the author's own part of the %s %j is %j", (format, source, text) => {
  expect(shown(format, source, { quotes: false })).toBe(text);
});

test.each([
  ['BBCODE', '[quote][url=http://q.example]q[/url] @q [user]q[/user][/quote]http://a.example @ann'],
  ['HTML', '<blockquote><a href="http://q.example">q</a> @q</blockquote>http://a.example @ann'],
  ['MARKDOWN', '> [q](http://q.example) @q\n\nhttp://a.example @ann'],
  ['PLAIN', '> http://q.example @q\nhttp://a.example @ann'],
])('%s: links and mentions go with the quote that holds them', (format, source) => {
  const { links, mentions } = readVisibleText(source, format, { quotes: false });
  expect(written(source, [...links, ...mentions])).toEqual(['http://a.example', '@ann']);
  expect(readVisibleText(source, format).links).toHaveLength(2);
});

test.each([
  ['BBCODE', '[URL="http://a.example"]', '[b]x[/b][/URL]', 'x'],
  ['BBCODE', '[url unfurl="true"]', 'a.example[/url]', 'a.example'],
  ['HTML', '<a href="http://a.example">', '<b>x</b></a >', 'x'],
  ['MARKDOWN', '[*x*]', '(http://a.example "title")', 'x'],
  ['MARKDOWN', '[![x](http://b.example/p)]', '(http://a.example)', ''],
  ['PLAIN', 'http://', 'a.example', 'http://a.example'],
])('%s: the link %s%s lies where it was written', (format, opening, rest, label) => {
  expect(readVisibleText(`see...${opening}${rest} now`, format).links).toEqual([
    { url: 'http://a.example', label, start: 6, end: 6 + opening.length + rest.length },
  ]);
});

test.each([
  ['http://spam.xn--p1ai/x', ['spam.xn--p1ai'], ''],
  ['http://उदाहरण.भारत ok', ['xn--p1b6ci4b4b3a.xn--h2brj9c'], 'ok'],
  ['http://例え.テスト/東京', ['xn--r8jz45g.xn--zckzah'], ''],
  ['请看http://a.example了解', ['a.example'], '请看 了解'],
  ['https://a.example에서', ['a.example'], '에서'],
  ['http://a.example和http://b.example', ['a.example', 'b.example'], '和'],
  ['http://a.example/t/1を見てcasinoで', ['a.example'], 'を見てcasinoで'],
])('the bare %s leads to %j in every markup', (source, hosts, rest) => {
  for (const format of FORMATS) {
    const { links, text } = readVisibleText(source, format);
    expect([links.map(({ url }) => hostOf(url)), squeezed(text)]).toEqual([hosts, rest]);
  }
});

test.each([
  ['BBCODE', '[iurl=http://a.example]x[/iurl] [url=showthread.php?t=1]y[/url]'],
  ['HTML', '<a href="http:\\\\a.example">x</a> <a href="showthread.php">y</a>'],
])('the %s %s has one link', (format, source) => {
  expect(readVisibleText(source, format).links.map(({ url }) => url)).toEqual(['http://a.example']);
});

test.each(["[quote='Bob [Admin]' pid='1']", '[quote="[TAG] Bob"]', '[quote=Bob]'])(
  '%s opens a quote',
  (tag) => {
    expect(shown('BBCODE', `${tag}theirs[/quote]mine]`, { quotes: false })).toBe('mine]');
  },
);

test('BBCode that leads nowhere else is no link', () => {
  const source =
    '[url=/t/1]a[/url] [url=javascript:x]b[/url] [code]www.a.example[/code] [img]www.a.example[/img]';
  expect(readVisibleText(source, 'BBCODE').links).toEqual([]);
});

test.each([
  ['PLAIN', '@ann, @Жанна/@jo.b. @"Two Words"', ['@ann', '@Жанна', '@jo.b', '@"Two Words"']],
  ['PLAIN', 'ann@a.example https://a.example/?u=@ann a.example/@ann @ 5', []],
  [
    'BBCODE',
    '[USER=1]@Ann[/USER] [mention]Bo[/mention] [code]@c[/code]',
    ['[USER=1]@Ann[/USER]', '[mention]Bo[/mention]'],
  ],
  ['HTML', '<a href="/u/ann">&#64;ann</a> <code>@b</code> <i title="@c">d</i>', ['&#64;ann']],
  ['MARKDOWN', '**@ann** `@b` [user]Cy[/user]\n\n    @d', ['@ann', '[user]Cy[/user]']],
])('the %s %j mentions %j', (format, source, mentions) => {
  expect(written(source, readVisibleText(source, format).mentions)).toEqual(mentions);
});

test.each([
  ['HTML', '<p title="casino"> &#99;asi<b>n</b>&#111;</p>', '&#99;asi<b>n</b>&#111;'],
  ['MARKDOWN', '[x](/casino "casino") ca**si**no', 'ca**si**no'],
  ['MARKDOWN', '> 1. a\r\n>\tb  \r\n> c&#97;sino', 'c&#97;sino'],
  ['BBCODE', '[quote=casino]www.casino.example ca[i]si[/i]no[/quote]', 'ca[i]si[/i]no'],
])('in the %s %j, "casino" leads back to %j', (format, source, expected) => {
  const { text, sourceSpan } = readVisibleText(source, format);
  const start = text.indexOf('casino');
  expect(written(source, [sourceSpan({ start, end: start + 6 })])).toEqual([expected]);
});

const MARKDOWN_PIECES = [
  ...'x y z é * ** _ ~~ ~ ` ``` \\ [ ] ](/u) ![ | |-|-| # > - = &amp; <b> </b> </u> <a@b.c>'.split(' '),
  ...[' ', '  ', '\t', '\n', '\n', '\n\n', '\r\n', '\r', '\f', '\u00A0', '\0', '> ', '- ', '# ', '\n-|-\n'],
];

test('in any jumble of markup, each letter leads back to itself, in order', () => {
  const others =
    '[b] [/b] [quote] [/quote] [code] [/code] [url=/] [/url] [img] [/img] <div> </p <q> </q> <pre> www.a.b';
  fc.assert(
    fc.property(
      jumbleOf([...MARKDOWN_PIECES, ...others.split(' ')]),
      fc.constantFrom(...FORMATS),
      fc.boolean(),
      (source, format, quotes) => {
        const { text, sourceSpan } = readVisibleText(source, format, { quotes });
        const letters = [...text.matchAll(/[xyzé]/g)];
        const spans = letters.map(({ index }) => sourceSpan({ start: index, end: index + 1 }));
        expect(written(source, spans)).toEqual(letters.map(([letter]) => letter));
        expect(spans.filter((span, index) => span.start < spans[index - 1]?.end)).toEqual([]);
      },
    ),
    { seed: 1, numRuns: 4000 },
  );
});

test('Markdown reads as the HTML that it renders to', () => {
  const renderer = new MarkdownIt({ html: true });
  fc.assert(
    fc.property(jumbleOf(MARKDOWN_PIECES), (source) => {
      const unspaced = (format, text) => shown(format, text).replaceAll(' ', '');
      expect(unspaced('MARKDOWN', source)).toBe(unspaced('HTML', renderer.render(source)));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

// At this length, anything quadratic would outlast the suite's time-out.
test.each([
  ['BBCODE', '[quote]', '[/quote]'],
  ['BBCODE', '[url=a.example][b]', ''],
  ['HTML', '<blockquote><b>', '</i></blockquote>'],
  ['MARKDOWN', '> ', ''],
  ['MARKDOWN', '- ', ''],
  ['MARKDOWN', '*a [', ']*'],
  ['MARKDOWN', '[quote]\n', '\n[/quote]'],
])('%s: text behind endless %j is still there', (format, opening, closing) => {
  const depth = 400_000 / (opening + closing).length;
  expect(shown(format, `${opening.repeat(depth)}deep${closing.repeat(depth)}\n\nlast`)).toMatch(
    /deep.* last$/,
  );
});
