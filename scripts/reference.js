const cell = (text) => String(text).replaceAll('|', '\\|');
const code = (text) => `\`${text}\``;

function table(header, rows) {
  return [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.map(cell).join(' | ')} |`)
    .join('\n');
}

function attributeRow({ forms, type, description, aliases }) {
  return [
    forms.map(code).join('<br>'),
    type.toLowerCase(),
    [description, ...aliases.map((alias) => `Also ${code(alias)}.`)].join(' '),
  ];
}

function actionRow({ name, description, verdict, settings }) {
  const fallback = (each) => (each.default === null ? '' : `, default ${code(each.default)}`);
  const setting = (each) =>
    `${code(each.name)} (${each.type.toLowerCase()}${each.required ? ', required' : fallback(each)}): ${each.description}`;
  return [code(name), description, verdict ?? '', settings.map(setting).join('<br>')];
}

function contentTypeSection({ name, description, context, events, actions }) {
  return [
    `## Conditionals under ${code(name)}`,
    description + (context.length > 0 ? ` Its context is ${context.map(code).join(' and ')}.` : ''),
    table(
      ['Event', 'When', 'Runs without `events`'],
      events.map((each) => [code(each.name), each.description, each.byDefault ? 'yes' : 'no']),
    ),
    table(['Action', 'What it does', 'Verdict', 'Settings'], actions.map(actionRow)),
  ];
}

const CATALOGUE = `{
  catalogue {
    assessments { name description attributes { forms type description aliases } }
    contentTypes {
      name description context
      events { name description byDefault }
      actions { name description verdict settings { name type default required description } }
    }
  }
}`;

/** docs/reference.md, from the answer to CATALOGUE. */
function referencePage({ assessments, contentTypes }) {
  const parts = [
    '# Attributes, events and actions',
    'Generated from the declarations by `npm run schema`. A running Beadle gives the same through the `catalogue` query.',
    '## Attributes',
    'In brackets, `30d` stands for any window of time up to the event, `unquoted` leaves quoted text out, and `login` stands for any event.',
    ...assessments.flatMap(({ name, description, attributes }) => [
      `### ${code(name)}`,
      description,
      table(['Attribute', 'Type', 'Value'], attributes.map(attributeRow)),
    ]),
    ...contentTypes.filter(({ events }) => events.length > 0).flatMap(contentTypeSection),
  ];
  return `${parts.join('\n\n')}\n`;
}

module.exports = { CATALOGUE, referencePage };
