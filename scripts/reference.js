const cell = (text) => String(text).replaceAll('|', '\\|');
const code = (text) => `\`${text}\``;

function table(header, rows) {
  return [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.map(cell).join(' | ')} |`)
    .join('\n');
}

function attributeRow({ name, type, description, aliases }) {
  return [
    code(name),
    type.toLowerCase(),
    [description, ...aliases.map((alias) => `Also ${code(alias)}.`)].join(' '),
  ];
}

function actionRow({ name, description, verdict, settings }) {
  const setting = (each) =>
    `${code(each.name)} (${each.type.toLowerCase()}${each.default === null ? '' : `, default ${code(each.default)}`}): ${each.description}`;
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
    assessments { name description attributes { name type description aliases } }
    contentTypes {
      name description context
      events { name description byDefault }
      actions { name description verdict settings { name type default description } }
    }
  }
}`;

/** docs/reference.md, from the answer to CATALOGUE. */
function referencePage({ assessments, contentTypes }) {
  const parts = [
    '# Attributes, events and actions',
    'Generated from the declarations by `npm run schema`. A running Beadle gives the same through the `catalogue` query.',
    '## Attributes',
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
