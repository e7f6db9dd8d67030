import { AuditTrailResolver } from '../../platform/audit/audit-trail.resolver';
import { AuditRow } from '../../platform/audit/audit.entity';
import { newPruner } from '../../platform/database/pruning';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import type { ServiceDefinition } from '../../platform/service';
import { Account } from './accounts/account.entity';
import { AccountResolver } from './accounts/account.resolver';
import { Accounts } from './accounts/accounts';
import { OwnAccount } from './accounts/own-account';
import { Forum } from './forums/forum.entity';
import { ForumResolver } from './forums/forum.resolver';
import { Forums } from './forums/forums';
import { Invitation } from './invitations/invitation.entity';
import { Invitations } from './invitations/invitations';
import { CreateAccounts } from './migrations/1-create-accounts';
import { AddNamedAccounts } from './migrations/2-add-named-accounts';
import { IndexExpiries } from './migrations/3-index-expiries';
import { AttemptCount } from './passwords/attempt-count.entity';
import { Passwords } from './passwords/passwords';
import { Throttle } from './passwords/throttle';
import { ACCOUNTS_PRUNING } from './pruning';
import { Session } from './sessions/session.entity';
import { SessionResolver } from './sessions/session.resolver';
import { Sessions } from './sessions/sessions';
import { SignIn } from './sessions/sign-in';
import { Token } from './tokens/token.entity';
import { TokenResolver } from './tokens/token.resolver';
import { Tokens } from './tokens/tokens';

export const accountsService: ServiceDefinition = {
  name: 'accounts',
  entities: [Forum, Token, Account, Invitation, Session, AttemptCount, AuditRow],
  migrations: [CreateAccounts, AddNamedAccounts, IndexExpiries],
  create({ database, logger }) {
    const forums = new Forums(database);
    const tokens = new Tokens(database, forums);
    const passwords = new Passwords(database);
    const throttle = new Throttle(database);
    const sessions = new Sessions(database);
    const own = new OwnAccount(database, passwords, throttle);
    const signIn = new SignIn(database, passwords, throttle);
    return {
      schema: buildSubgraph({
        resolvers: [
          new ForumResolver(forums, tokens, own),
          new TokenResolver(tokens),
          new AccountResolver(database, new Accounts(database, forums), own),
          new SessionResolver(sessions, signIn, new Invitations(database, forums, passwords)),
          new AuditTrailResolver(database),
        ],
      }),
      background: [newPruner(database, ACCOUNTS_PRUNING, logger)],
    };
  },
};
