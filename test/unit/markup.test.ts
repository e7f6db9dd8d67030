import fc from 'fast-check';
import { hostOf } from '../../text/markup/markup';
import { readMarkup } from '../../text/markup/read-markup';

const FORMATS = ['BBCODE', 'MARKDOWN', 'HTML', 'PLAIN'];
const links = (format, text) =>
  readMarkup(text, format).links.map(({ url, label }) => (url === label ? url : `${url} as ${label}`));

test.each([
  [
    'BBCODE',
    'http://a.example/x. (http://a.example/M_(planet)) (http://a.example/y.)',
    ['http://a.example/x', 'http://a.example/M_(planet)', 'http://a.example/y'],
  ],
  ['BBCODE', '[url=javascript:alert(1)]x[/url] [url][/url] xhttp://a.example', []],
  ['BBCODE', '[b]http://a.example', []],
  ['BBCODE', '[quote="Ann" pid=\'1\']http://a.example[/quote]', ['http://a.example']],
  ['BBCODE', '[video=youtube]https://a.example/v[/video] [img=10x10]https://a.example/p[/img]', []],
  ['BBCODE', '[code]x[/code]http://a.example [code]http://b.example', ['http://a.example']],
  ['BBCODE', '[url=http://a.example/?q[]=1]x[/url]', ['http://a.example/?q[]=1 as x']],
  ['PLAIN', 'Look:http://bücher.example/ä me@www.a.example', ['http://bücher.example/ä']],
  [
    'HTML',
    '<a href="http://a.example/?a=1&amp;b">A &amp; <b>B</b></a> <a href="/inside">x</a>',
    ['http://a.example/?a=1&b as A & B'],
  ],
  [
    'HTML',
    '<A HREF=//a.example>http://a.example</A><br>http://b.example<code>http://c.example</code><img src="http://d.example">',
    ['http://a.example', 'http://b.example'],
  ],
  [
    'MARKDOWN',
    '[A](http://a.example) <http://b.example> http://c.example [D][d]\n\n[d]: http://d.example',
    ['http://a.example as A', 'http://b.example', 'http://c.example', 'http://d.example as D'],
  ],
  ['MARKDOWN', '`http://a.example` ![x](http://b.example)\n\n    http://c.example', []],
])('%s: %j', (format, text, expected) => {
  expect(links(format, text)).toEqual(expected);
});

test('only colours and sizes that MyBB renders count', () => {
  const { colors, sizes } = readMarkup(
    '[color=#12]a[/color] [COLOR=abc]b[/color] [size=huge]c[/size] [size=9][size=8]d[/size][/size]',
    'BBCODE',
  );
  expect([colors.length, sizes.length]).toEqual([1, 1]);
});

test('a host is what a browser would visit', () => {
  const hosts = [
    'HTTPS://Forum.Example.:8080/x',
    'https://forum.example@evil.example',
    'bücher.example',
    'http://',
  ].map(hostOf);
  expect(hosts).toEqual(['forum.example', 'evil.example', 'xn--bcher-kva.example', null]);
});

test('any jumble of markup is read, with every position inside the text', () => {
  const pieces = [
    '[url]',
    '[url=',
    '[/url]',
    ']',
    '[code]',
    '[/code]',
    '[color=red]',
    '[/color]',
    '<a href="',
    '">',
    '</a>',
    '&amp;',
    'http://',
    'www.',
    'a.example',
    '(',
    ')',
    '[',
    ' ',
    '\n',
    '`',
    '😀',
  ];
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: 'max' }),
      fc.constantFrom(...FORMATS),
      (text, format) => {
        const outside = Object.values(readMarkup(text, format))
          .flat()
          .filter(({ start, end }) => start < 0 || start > end || end > text.length);
        expect(outside).toEqual([]);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

// At this length, anything quadratic would outlast the suite's time-out.
test.each(['[url=', '[code]', '[color=red]', '[a](', '(www.!', '<b>', '> '])(
  'a post of nothing but %j is read to its end',
  (piece) => {
    const text = `${piece.repeat(400_000 / piece.length)}\n\n">\n\nhttp://last.example`;
    for (const format of FORMATS) expect(links(format, text).at(-1)).toBe('http://last.example');
  },
);
