// A content type as a plugin: private messages, in a subgraph of their own.
//   BEADLE_PLUGINS=beadle/examples/private-messages npm start
import {
  type Assessment,
  buildSubgraph,
  ContentResolver,
  type ContentService,
  EffectLedger,
  EventLog,
  exportedEffect,
  type MeasureRequest,
  OutgoingRow,
  PersonalDataResolver,
  personalTable,
  type Plugin,
  type ServiceDefinition,
  withPlugins,
} from 'beadle/plugin';
import { MessageEffect, MessageEvent, MessageRow } from './message.entity';
import { MessageResolver } from './message.resolver';
import { CreateMessages } from './migration';

const messageDeclaration: ContentService['declaration'] = {
  name: 'message',
  typeName: 'Message',
  description: 'A private message from one member to others.',
  hasText: true,
  context: ['user'],
  events: [{ name: 'insert', description: 'A message was sent.', byDefault: true }],
  actions: [
    {
      name: 'withhold',
      description: 'Keeps the message from its recipients.',
      verdict: 'HOLD',
      reversedBy: 'release',
      settings: [],
    },
  ],
};

const messageAssessment: Assessment<MeasureRequest, { recipientCount?: number }> = {
  name: 'message',
  description: 'The message apart from its text.',
  version: '1',
  about: 'message',
  cost: 1,
  replayable: true,
  load: (requests) => requests.map(({ submission }) => submission.facts),
  attributes: {
    recipientCount: {
      type: 'NUMBER',
      description: 'To how many it is sent.',
      measure: ({ recipientCount }) => recipientCount ?? 1,
    },
  },
};

const SENT = '(SELECT id FROM beadle_message.message WHERE forum_id = :forumId AND author_id = :userId)';

const personalData = [
  personalTable({
    entity: MessageEffect,
    kind: 'action on a message',
    where: `target_id IN ${SENT}`,
    exported: exportedEffect,
  }),
  personalTable({ entity: MessageEvent, where: `entity_id IN ${SENT}` }),
  personalTable({ entity: MessageRow, kind: 'message', where: 'author_id = :userId' }),
];

const messageService: ServiceDefinition = {
  name: 'message',
  entities: [MessageRow, MessageEvent, MessageEffect, OutgoingRow],
  migrations: [CreateMessages],
  create({ database, signals, plugins }) {
    const declaration = withPlugins(messageDeclaration, plugins);
    const outbox = new EventLog(declaration.name, database.getRepository(MessageEvent), signals);
    const actions = new EffectLedger(declaration, database.getRepository(MessageEffect), signals);
    const messages = new MessageResolver(database.getRepository(MessageRow), outbox, actions);
    return {
      schema: buildSubgraph({
        resolvers: [
          messages,
          new PersonalDataResolver(database, personalData, declaration.name),
          new ContentResolver({ declaration, assessments: [messageAssessment], actions, outbox }),
        ],
        references: { Message: (context, id) => messages.message(id, context) },
      }),
    };
  },
};

const plugin: Plugin = { name: 'private-messages', services: [messageService] };
export default plugin;
