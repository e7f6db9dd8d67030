// A content type as a plugin: private messages, in a subgraph of their own.
//   BEADLE_PLUGINS=beadle/examples/private-messages npm start
import {
  type Assessment,
  buildSubgraph,
  ContentResolver,
  type ContentService,
  EffectLedger,
  EventLog,
  type MeasureRequest,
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
  load: (requests) => requests.map(({ submission }) => submission.facts),
  attributes: {
    recipientCount: {
      type: 'NUMBER',
      description: 'To how many it is sent.',
      measure: ({ recipientCount }) => recipientCount ?? 1,
    },
  },
};

const messageService: ServiceDefinition = {
  name: 'message',
  entities: [MessageRow, MessageEvent, MessageEffect],
  migrations: [CreateMessages],
  create({ database, signals, plugins }) {
    const declaration = withPlugins(messageDeclaration, plugins);
    const outbox = new EventLog(declaration.name, database.getRepository(MessageEvent), signals);
    const actions = new EffectLedger(declaration, database.getRepository(MessageEffect));
    const messages = new MessageResolver(database.getRepository(MessageRow), outbox, actions);
    return {
      schema: buildSubgraph({
        resolvers: [
          messages,
          new ContentResolver({ declaration, assessments: [messageAssessment], actions, outbox }),
        ],
        references: { Message: (context, id) => messages.message(id, context) },
      }),
    };
  },
};

const plugin: Plugin = { name: 'private-messages', services: [messageService] };
export default plugin;
