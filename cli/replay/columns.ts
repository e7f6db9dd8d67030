import { OperatorError } from '../../platform/errors';

/** Each field with the column names that stand for it, best first, ignoring case and punctuation. */
const USUAL_NAMES = {
  id: ['postid', 'commentid', 'messageid', 'pid', 'id'],
  content: [
    'content',
    'message',
    'body',
    'text',
    'posttext',
    'commenttext',
    'raw',
    'comment',
    'post',
    'markdown',
    'html',
    'cooked',
  ],
  title: ['title', 'subject', 'postsubject'],
  format: ['format'],
  threadId: ['threadid', 'topicid', 'discussionid', 'tid', 'thread', 'topic'],
  boardId: ['boardid', 'forumid', 'categoryid', 'fid', 'board', 'forum', 'category'],
  startsThread: ['startsthread', 'firstpost', 'isfirstpost'],
  createdAt: [
    'createdat',
    'created',
    'creationdate',
    'postedat',
    'posted',
    'posttime',
    'dateline',
    'datetime',
    'timestamp',
    'date',
  ],
  editedAt: ['editedat', 'edittime'],
  ip: ['ip', 'ipaddress', 'posterip'],
  'author.id': [
    'authorid',
    'userid',
    'posterid',
    'uid',
    'author',
    'user',
    'username',
    'authorname',
    'poster',
  ],
  'author.name': ['authorname', 'username', 'author', 'user', 'poster'],
  'author.email': ['authoremail', 'useremail', 'email'],
  'author.website': ['authorwebsite', 'website'],
  'author.registeredAt': ['authorregisteredat', 'registeredat', 'regdate'],
  'author.postCount': ['authorpostcount', 'postcount', 'postnum'],
  'author.threadCount': ['authorthreadcount', 'threadcount', 'threadnum'],
  'author.warningPoints': ['authorwarningpoints', 'warningpoints'],
  'author.groups': ['authorgroups', 'groups', 'usergroup'],
};

export type FieldName = keyof typeof USUAL_NAMES;
export const FIELD_NAMES = Object.keys(USUAL_NAMES) as FieldName[];

/** Column names by field. */
export type Mapping = Partial<Record<FieldName, string>>;

const REQUIRED: FieldName[] = ['content', 'author.id'];

const simplified = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export function parseMapOptions(options: readonly string[]): Mapping {
  const mapping: Mapping = {};
  for (const pair of options.flatMap((option) => option.split(/,(?=\s*[\w.]+=)/))) {
    const [written = '', column] = pair.split(/=(.*)/s, 2).map((part) => part.trim());
    const field = FIELD_NAMES.find(
      (name) => simplified(name) === simplified(written === 'author' ? 'author.id' : written),
    );
    if (!field || column === undefined) {
      throw new OperatorError(
        `--map "${pair}" is not field=column. The fields are ${FIELD_NAMES.join(', ')}.`,
      );
    }
    mapping[field] = column;
  }
  return mapping;
}

/** What can be found among these columns. An empty column name in `given` leaves that field out. */
export function findColumns(columns: readonly string[], given: Mapping): Mapping {
  const named = (name: string) =>
    columns.find((column) => column === name) ??
    columns.find((column) => simplified(column) === simplified(name));
  return Object.fromEntries(
    FIELD_NAMES.flatMap((field) => {
      const wanted = given[field] === undefined ? USUAL_NAMES[field] : [given[field]].filter(Boolean);
      const column = wanted.map(named).find((found) => found !== undefined);
      return column === undefined ? [] : [[field, column]];
    }),
  );
}

export function mapColumns(columns: readonly string[], given: Mapping): Mapping {
  const mapping = findColumns(columns, given);
  const available = `The columns are: ${columns
    .slice(0, 30)
    .map((column) => JSON.stringify(column.slice(0, 40)))
    .join(', ')}.`;
  const absent = FIELD_NAMES.find((field) => given[field] && !mapping[field]);
  if (absent) throw new OperatorError(`There is no column "${given[absent]}" for ${absent}. ${available}`);
  const missing = REQUIRED.filter((field) => !mapping[field]).map((field) => `${field}=COLUMN`);
  if (missing.length > 0)
    throw new OperatorError(`Say which columns to use, with --map ${missing.join(',')}. ${available}`);
  return mapping;
}
