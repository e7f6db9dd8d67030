import { ContentResolver } from '../../platform/content/content.resolver';
import { EffectLedger } from '../../platform/content/effect-ledger';
import { FactStore } from '../../platform/content/fact-store';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import type { ServiceDefinition } from '../../platform/service';
import { CreateUsers } from './migrations/1-create-users';
import { SanctionResolver } from './sanctions/sanction.resolver';
import { userAssessment } from './user.assessment';
import { userDeclaration } from './user.declaration';
import { UserEffect, type UserFacts, UserRevisionRow, UserRow } from './user.entity';
import { UserResolver } from './user.resolver';

export const userService: ServiceDefinition = {
  name: 'user',
  entities: [UserRow, UserRevisionRow, UserEffect],
  migrations: [CreateUsers],
  create({ database }) {
    const facts = new FactStore<UserFacts>(
      database.getRepository(UserRow),
      database.getRepository(UserRevisionRow),
      {
        revised: ['name', 'email', 'emailConfirmed', 'website', 'groups'],
      },
    );
    const actions = new EffectLedger(userDeclaration, database.getRepository(UserEffect));
    const assessments = [userAssessment(facts, actions)];
    const users = new UserResolver(facts, actions);
    return {
      schema: buildSubgraph({
        resolvers: [
          users,
          new SanctionResolver(actions),
          new ContentResolver({ declaration: userDeclaration, assessments, actions, facts }),
        ],
        references: { User: (context, id) => users.reference(context, id) },
      }),
    };
  },
};
