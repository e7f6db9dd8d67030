import { graphql, type ResultOf } from '../../api/graphql';
import { formatMoment } from '../../components/format';
import type { Secret } from '../secret-dialog';

export const AccountsQuery = graphql(`
  query Accounts($forum: String, $after: String) {
    accounts(forum: $forum, first: 100, after: $after) {
      nodes {
        id
        email
        name
        role
        boardIds
        operator
        status
        signedInAt
        linkExpiresAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export type Account = ResultOf<typeof AccountsQuery>['accounts']['nodes'][number];

const LinkParts = graphql(`
  fragment LinkParts on AccountLink {
    path
    expiresAt
    account {
      email
    }
  }
`);

export const linkSecret = ({ path, expiresAt, account }: ResultOf<typeof LinkParts>): Secret => ({
  title: `The link for ${account.email}`,
  label: 'Link',
  value: location.origin + path,
  advice: `Beadle sends no mail, so pass this on in private. It works once, until ${formatMoment(expiresAt)}.`,
});

export const InviteAccount = graphql(
  `
    mutation InviteAccount($input: InvitationInput!) {
      inviteAccount(input: $input) {
        ...LinkParts
      }
    }
  `,
  [LinkParts],
);

export const ResetAccount = graphql(
  `
    mutation ResetAccount($id: ID!) {
      resetAccount(id: $id) {
        ...LinkParts
      }
    }
  `,
  [LinkParts],
);

export const SetAccountRights = graphql(`
  mutation SetAccountRights($id: ID!, $rights: AccountRights!) {
    setAccountRights(id: $id, rights: $rights) {
      id
    }
  }
`);

export const DisableAccount = graphql(`
  mutation DisableAccount($id: ID!) {
    disableAccount(id: $id) {
      id
    }
  }
`);

export const EnableAccount = graphql(`
  mutation EnableAccount($id: ID!) {
    enableAccount(id: $id) {
      id
    }
  }
`);

export const WithdrawInvitation = graphql(`
  mutation WithdrawInvitation($id: ID!) {
    withdrawInvitation(id: $id) {
      id
    }
  }
`);
