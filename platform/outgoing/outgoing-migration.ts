// Parts of several services' migrations, and as frozen as they are.

/** The table as it is today, for a new service. */
export const createOutgoingTable = (schema: string) =>
  createFirstOutgoingTable(schema) + lineUpOutgoing(schema);

export const lineUpOutgoing = (schema: string) => `
    DROP INDEX ${schema}.outgoing_awaiting;
    CREATE INDEX outgoing_awaiting ON ${schema}.outgoing (forum_id, position) WHERE NOT taken;
`;

export const createFirstOutgoingTable = (schema: string) => `
    CREATE TABLE ${schema}.outgoing (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      target_id text NOT NULL,
      delivery jsonb NOT NULL,
      taken boolean NOT NULL DEFAULT false,
      echo_until timestamptz,
      echoed boolean NOT NULL DEFAULT false,
      PRIMARY KEY (id)
    );
    CREATE INDEX outgoing_awaiting ON ${schema}.outgoing (position) WHERE NOT taken;
    CREATE INDEX outgoing_by_target ON ${schema}.outgoing (forum_id, target_id) WHERE echo_until IS NOT NULL;
    CREATE INDEX outgoing_by_age ON ${schema}.outgoing (echo_until) WHERE taken;
`;
