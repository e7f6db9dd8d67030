import { ApiClient } from '../support/api-client';
import { newDatabase } from '../support/database';
import { launch, stopAll } from '../support/processes';
import { closeStandIns, CONFIGURE, connect, KEY, ON_LOOPBACK, PROVIDER } from '../support/providers';
import { post, when } from '../support/stories';

afterAll(closeStandIns);
afterAll(stopAll);

test('no key reaches the process log, a trace, the audit log or an answer, even when providers repeat it', async () => {
  const settings = {
    PORT: '0',
    DATABASE_URL: await newDatabase(),
    BEADLE_ADMIN_TOKEN: 'admin',
    BEADLE_LOG_LEVEL: 'debug',
  };
  const server = launch(['serve'], { ...settings, ...ON_LOOPBACK });
  const forum = new ApiClient(await server.ready(), 'admin');
  const rules = [
    ['perspective:TOXICITY', '>', 0.5],
    ['openAi:abuse', '>', 0.5],
    ['akismet:spam', '=', true],
  ];
  await forum.publish({
    $settings: { perspectiveSource: 'perspective' },
    post: rules.map((rule) => when(rule, ['report'])),
  });

  const seen = [];
  const look = async (id) => {
    seen.push(
      await forum.submit(
        post(id, `hello ${id}`, { ip: '198.51.100.7' }),
        'assessments { attributes { reason source } }',
      ),
    );
    seen.push(await forum.ask(`{ providers { ${PROVIDER} } }`));
  };
  const providers = [];
  for (const name of ['PERSPECTIVE', 'OPEN_AI', 'AKISMET'])
    providers.push(await connect(forum, name, { key: `wrong-${KEY}` }));
  await look('refused');
  for (const name of ['PERSPECTIVE', 'OPEN_AI', 'AKISMET']) {
    seen.push(await forum.ask(`mutation { testProvider(name: ${name}) { problem } }`));
    for (const input of [
      { key: `${KEY} ${KEY}` },
      { key: KEY, timeoutMs: 'soon' },
      { key: KEY, unheardOf: 1 },
    ])
      seen.push(await forum.refusal(CONFIGURE, { name, input }));
  }
  for (const provider of providers) provider.close();
  await look('down');
  seen.push(await forum.ask('{ auditLog { nodes { summary details } } }'));
  const everything = JSON.stringify([seen, await server.stop()]);

  expect(everything).toContain('API key not valid: [key]');
  expect(everything).toContain('Akismet gave no answer');
  expect(everything).not.toContain('0123456789');
});
