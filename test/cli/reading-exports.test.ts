import iconv from 'iconv-lite';
import { dateReader } from '../../cli/replay/dates';
import { readPosts } from '../../cli/replay/replay';
import { scratchFile } from '../support/processes';

beforeEach(() => jest.spyOn(console, 'error').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

const read = async (content, options = {}) =>
  (await readPosts(scratchFile('export', content), options)).map((row) => row.input ?? row);

const ROWS = [
  ['id', 'author', 'date', 'content'],
  ['1', 'Zoë', '2024-01-31 18:30', '"Café, “so”; ""good""\nline two"'],
  ['2', 'Bo', '', '5€'],
];
const csv = (delimiter = ',', newline = '\n') => ROWS.map((row) => row.join(delimiter)).join(newline);
const POSTS = [
  {
    id: '1',
    content: 'Café, “so”; "good"\nline two',
    createdAt: '2024-01-31T18:30:00.000Z',
    author: { id: 'Zoë', name: 'Zoë' },
  },
  { id: '2', content: '5€', author: { id: 'Bo', name: 'Bo' } },
];

test.each([
  ['plain', csv()],
  ['with a byte-order mark and CRLF', `\uFEFF${csv(',', '\r\n')}\r\n`],
  ['with CR alone', csv(',', '\r')],
  ['as UTF-16 with tabs', iconv.encode(csv('\t'), 'utf-16le', { addBOM: true })],
  ['as UTF-16 without a mark', iconv.encode(csv(), 'utf-16be')],
  ['as Windows-1252 with semicolons', iconv.encode(csv(';'), 'windows-1252')],
  ["with Excel's sep= line", `sep=;\n${csv(';')}`],
  ['under a title', `Posts, by date,,\n\nExported by "admin"\n${csv()}`],
  ['with blank rows', csv(',', '\n\n,,,\n \n')],
  ['with spaces after the commas', csv(', ')],
  ['with empty columns at the end', csv(',', ',,\n')],
  [
    'with a header in capitals that comes twice',
    `${csv().replace('id,author', 'ID,Author')}\nID,Author,date,content`,
  ],
  ['as JSON Lines', `\uFEFF${POSTS.map((each) => JSON.stringify(each)).join('\r\n\r\n')}`],
  ['as a JSON array', JSON.stringify(POSTS, null, 2)],
])('an export saved %s', async (_, content) => {
  expect(await read(content)).toEqual(POSTS);
});

test('another code page is read with --encoding', async () => {
  expect(
    await read(iconv.encode('author,text\nЯ,привет', 'windows-1251'), { encoding: 'windows-1251' }),
  ).toMatchObject([{ content: 'привет' }]);
});

test("a MyBB table's columns are recognised", async () => {
  expect(
    await read(
      'pid,tid,fid,subject,uid,username,dateline,message,edittime,postnum\n7,3,2,Hi,9,ann,1700000000,a 5" disk,0,"1,204"',
    ),
  ).toEqual([
    {
      id: '7',
      threadId: '3',
      boardId: '2',
      title: 'Hi',
      content: 'a 5" disk',
      createdAt: '2023-11-14T22:13:20.000Z',
      author: { id: '9', name: 'ann', postCount: 1204 },
    },
  ]);
});

test('a guest without an id goes by their name', async () => {
  const rows = await read('user_id,username,text\n,A,x\n0,B,x\nNULL,C,x\n12.0,D,x\n0,,x');
  expect(rows.map(({ author }) => author.id)).toEqual(['A', 'B', 'C', '12', '0']);
});

test('a long numeric id keeps every digit, and rows without ids get lasting ones', async () => {
  expect(await read('{"id":12345678901234567891,"user":1,"text":"12345678901234567891"}')).toMatchObject([
    { id: '12345678901234567891', content: '12345678901234567891' },
  ]);
  const ids = async () => (await read('user,text\na,same\na,same')).map(({ id }) => id);
  expect(new Set([...(await ids()), ...(await ids())]).size).toBe(2);
});

test('a bad row is named as a spreadsheet numbers it, with its line if that differs', async () => {
  expect(
    (await read('id,user,text\n1,a,"two\nlines"\n2,b\n3,c,a,b\n4,,x\n5,e,"say "hi""\n6,f,ok')).slice(1),
  ).toMatchObject([
    { place: 'Row 3 (line 4)', problem: 'it has 2 cells, and the header has 3' },
    { place: 'Row 4 (line 5)', problem: 'it has 4 cells, and the header has 3' },
    { place: 'Row 5 (line 6)', problem: '"user" is empty' },
    { place: 'Row 6 (line 7)', problem: expect.stringContaining('not doubled') },
    { id: '6' },
  ]);
  expect(await read('{"user":1,"text":"a"}\n{"user":\n[1]')).toMatchObject([
    { content: 'a' },
    { place: 'Line 2' },
    { place: 'Line 3' },
  ]);
});

test.each([
  ['', {}, /is empty/],
  [Buffer.from('PK\x03\x04…'), {}, /Save it as CSV/],
  [
    'Nr;Verfasser;Inhalt\n1;a;b',
    {},
    /--map content=COLUMN,author.id=COLUMN. The columns are: "Nr", "Verfasser", "Inhalt"/,
  ],
  [csv(), { map: ['content=body'] }, /no column "body" for content/],
  [csv(), { map: ['words=content'] }, /is not field=column/],
  ['user,text,text\na,b,c', {}, /Two columns are named "text"/],
  ['user,text,date\na,b,01/02/2024', {}, /Row 2: .*"01\/02\/2024".*--date-order/],
])('a file that cannot be read says why: %#', async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

describe('dates', () => {
  const column = (values, order) =>
    values
      .map(
        dateReader(
          'date',
          values.map((written) => ({ place: '', written })),
          order,
        ),
      )
      .map((date) => date?.toISOString());

  test.each([
    '2024-01-31T18:30:00',
    '2024-01-31T18:30:00.000000Z',
    '2024-01-31 19:30:00+01',
    '2024-01-31 13:30:00 -0500',
    '2024/1/31 18:30',
    '20240131T183000Z',
    '2024-01-31 18:30:00 +0000 UTC',
    '2024-01-31 19:30 CET',
    '31.01.2024 18:30',
    '31/01/24 18:30:00',
    '1/31/2024, 6:30\u202FPM',
    '31-Jan-2024 18:30',
    'January 31, 2024 at 6:30 pm',
    'Wed, 31 Jan 2024 18:30:00 GMT',
    'Wed Jan 31 2024 19:30:00 GMT+0100 (Central European Standard Time)',
    '1706725800',
    '1706725800000',
    '45322.7708333333',
  ])('%s', (written) => {
    expect(column([written])).toEqual(['2024-01-31T18:30:00.000Z']);
  });

  test.each([
    '2024-02-30',
    '2024-01-31 25:00',
    '31 January',
    'yesterday',
    '10 days ago',
    '17',
    '2024-01-31 or so',
    'about 31 Jan 2024',
  ])('%s is no date', (written) => {
    expect(column([written])).toEqual([undefined]);
  });

  test('a day alone is its midnight', () => {
    expect(column(['2024-01-31', '31 Jan 2024', '1/31/2024 12:00 AM'])).toEqual(
      Array(3).fill('2024-01-31T00:00:00.000Z'),
    );
  });

  test('the column as a whole, or the option, decides between day and month', () => {
    expect(column(['01/02/2024', '13/02/2024'])[0]).toMatch(/^2024-02-01/);
    expect(column(['01/02/2024', '02/13/2024'])[0]).toMatch(/^2024-01-02/);
    expect(column(['01/02/2024'], 'mdy')[0]).toMatch(/^2024-01-02/);
    expect(column(['01.02.2024'])[0]).toMatch(/^2024-02-01/);
  });
});
