import { createGraphiQLFetcher } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import { createClient } from 'graphql-ws';
import { useMemo } from 'react';

const EXAMPLES = `# Put the cursor in an operation and press Ctrl-Enter.
# The book icon on the left opens the documentation of every type.

query TryAPost {
  tryPost(input: { content: "Cheap pills! Viagra and free money!", author: { id: "1" } }) {
    verdict
    actions
    assessments { attributes { name value matches { text } } }
  }
}

query LatestInspections {
  inspections(first: 10) {
    nodes { entityId event verdict matchedConditionals actions { name state } }
  }
}

subscription Verdicts {
  inspectionUpdated(filter: { statuses: [COMPLETED] }) {
    verdict
    subject { ... on Post { id content } }
  }
}
`;

export function Explorer({ token, onSignOut }: { token: string; onSignOut: () => void }) {
  const fetcher = useMemo(() => {
    const url = new URL('graphql', location.href).href;
    const headers = { authorization: `Bearer ${token}` };
    const wsClient = createClient({ url: url.replace(/^http/, 'ws'), connectionParams: headers });
    return createGraphiQLFetcher({ url, headers, wsClient, enableIncrementalDelivery: false });
  }, [token]);

  return (
    <GraphiQL fetcher={fetcher} defaultQuery={EXAMPLES}>
      <GraphiQL.Logo>
        <button className="sign-out" onClick={onSignOut}>
          Sign out
        </button>
      </GraphiQL.Logo>
    </GraphiQL>
  );
}
