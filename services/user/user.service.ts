import { Worker } from '../../platform/async/worker';
import { AuditRow } from '../../platform/audit/audit.entity';
import { AuditTrailResolver } from '../../platform/audit/audit-trail.resolver';
import { ContentResolver } from '../../platform/content/content.resolver';
import { EffectLedger } from '../../platform/content/effect-ledger';
import { EventLog } from '../../platform/content/event-log';
import { FactStore } from '../../platform/content/fact-store';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import { OutgoingRow } from '../../platform/outgoing/outgoing.entity';
import { PersonalDataResolver } from '../../platform/personal-data/personal-data.resolver';
import { withPlugins } from '../../platform/plugins';
import type { ServiceDefinition } from '../../platform/service';
import { userAssessment } from './assessment/user.assessment';
import { SubmitUserResolver } from './events/submit-user.resolver';
import { UserEvents } from './events/user-events';
import { NoticeResolver } from './membership/notice.resolver';
import { supersededBy } from './membership/superseded';
import { CreateUsers } from './migrations/1-create-users';
import { AddUserEvents } from './migrations/2-add-user-events';
import { AddModeration } from './migrations/3-add-moderation';
import { AddOutgoing } from './migrations/4-add-outgoing';
import { LineUpForums } from './migrations/5-line-up-forums';
import { LineUpOutgoing } from './migrations/6-line-up-outgoing';
import { ModerateUserResolver } from './moderate-user.resolver';
import { SanctionResolver } from './sanctions/sanction.resolver';
import { superviseUsers } from './supervisor';
import { userDeclaration } from './user.declaration';
import { UserEffect, UserEventRow, type UserFacts, UserRevisionRow, UserRow } from './user.entity';
import { USER_PERSONAL_DATA } from './user.personal-data';
import { UserResolver } from './user.resolver';

export const userService: ServiceDefinition = {
  name: 'user',
  entities: [UserRow, UserRevisionRow, UserEffect, UserEventRow, AuditRow, OutgoingRow],
  migrations: [CreateUsers, AddUserEvents, AddModeration, AddOutgoing, LineUpForums, LineUpOutgoing],
  create({ database, signals, plugins, logger }) {
    const declaration = withPlugins(userDeclaration, plugins);

    const facts: FactStore<UserFacts> = new FactStore(
      database.getRepository(UserRow),
      database.getRepository(UserRevisionRow),
      {
        revised: ['name', 'email', 'emailConfirmed', 'website', 'bio', 'groups'],
        onRecord: (manager, changes) => actions.liftAll(manager, changes.flatMap(supersededBy)),
      },
    );
    const actions = new EffectLedger(
      declaration,
      database.getRepository(UserEffect),
      signals,
      superviseUsers(facts),
    );
    const outbox = new EventLog(declaration.name, database.getRepository(UserEventRow), signals);
    const events = new UserEvents(outbox, facts, database.getRepository(UserEffect), actions);
    const assessments = [userAssessment({ database, users: facts, effects: actions })];
    const users = new UserResolver(facts, actions, database);
    return {
      background: [
        new Worker(
          { name: 'Announcing expiries', everyMs: 1000, step: () => events.announceExpiries() },
          logger,
        ),
      ],
      schema: buildSubgraph({
        resolvers: [
          users,
          new SanctionResolver(actions, events),
          new NoticeResolver(actions),
          new ModerateUserResolver(facts, actions, events, database),
          new AuditTrailResolver(database),
          new PersonalDataResolver(database, USER_PERSONAL_DATA, declaration.name),
          new SubmitUserResolver(events),
          new ContentResolver({
            declaration,
            assessments,
            actions,
            facts,
            outbox,
            raise: events.raise,
            entities: facts,
          }),
        ],
        references: { User: (context, id) => users.reference(context, id) },
      }),
    };
  },
};
