import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import type { ServiceDefinition } from '../../platform/service';
import { Forum } from './forums/forum.entity';
import { ForumResolver } from './forums/forum.resolver';
import { Forums } from './forums/forums';
import { CreateAccounts } from './migrations/1-create-accounts';
import { Token } from './tokens/token.entity';
import { TokenResolver } from './tokens/token.resolver';
import { Tokens } from './tokens/tokens';

export const accountsService: ServiceDefinition = {
  name: 'accounts',
  entities: [Forum, Token],
  migrations: [CreateAccounts],
  create({ database }) {
    const forums = new Forums(database);
    const tokens = new Tokens(database, forums);
    return {
      schema: buildSubgraph({ resolvers: [new ForumResolver(forums, tokens), new TokenResolver(tokens)] }),
    };
  },
};
