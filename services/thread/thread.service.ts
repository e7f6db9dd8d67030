import { ContentResolver } from '../../platform/content/content.resolver';
import { EffectLedger } from '../../platform/content/effect-ledger';
import { FactStore } from '../../platform/content/fact-store';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import { OutgoingRow } from '../../platform/outgoing/outgoing.entity';
import { PersonalDataResolver } from '../../platform/personal-data/personal-data.resolver';
import { withPlugins } from '../../platform/plugins';
import type { ServiceDefinition } from '../../platform/service';
import { CreateThreads } from './migrations/1-create-threads';
import { AddRefusals } from './migrations/2-add-refusals';
import { AddUndo } from './migrations/3-add-undo';
import { AddOutgoing } from './migrations/4-add-outgoing';
import { LineUpOutgoing } from './migrations/5-line-up-outgoing';
import { threadAssessment } from './thread.assessment';
import { threadDeclaration } from './thread.declaration';
import { ThreadEffect, type ThreadFacts, ThreadRevisionRow, ThreadRow } from './thread.entity';
import { THREAD_PERSONAL_DATA } from './thread.personal-data';
import { ThreadResolver } from './thread.resolver';

export const threadService: ServiceDefinition = {
  name: 'thread',
  entities: [ThreadRow, ThreadRevisionRow, ThreadEffect, OutgoingRow],
  migrations: [CreateThreads, AddRefusals, AddUndo, AddOutgoing, LineUpOutgoing],
  create({ database, signals, plugins }) {
    const declaration = withPlugins(threadDeclaration, plugins);
    const facts = new FactStore<ThreadFacts>(
      database.getRepository(ThreadRow),
      database.getRepository(ThreadRevisionRow),
      {
        revised: ['title', 'boardId'],
        boardFact: 'boardId',
      },
    );
    const actions = new EffectLedger(declaration, database.getRepository(ThreadEffect), signals);
    const threads = new ThreadResolver(facts, actions);
    return {
      schema: buildSubgraph({
        resolvers: [
          threads,
          new PersonalDataResolver(database, THREAD_PERSONAL_DATA, declaration.name),
          new ContentResolver({ declaration, assessments: [threadAssessment(facts)], actions, facts }),
        ],
        references: { Thread: (context, id) => threads.reference(context, id) },
      }),
    };
  },
};
