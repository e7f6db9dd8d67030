// A program of its own: the least that a durable GraphQL mutation can cost. It takes the request that Beadle takes.
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { Pool } from 'pg';

const typeDefs = `
  scalar DateTime
  enum TextFormat { BBCODE MARKDOWN HTML PLAIN }
  input UserInput { id: ID!, name: String, registeredAt: DateTime, postCount: Int, groups: [String!] }
  input PostInput { id: ID!, threadId: ID, boardId: ID, content: String!, format: TextFormat, author: UserInput! }
  type Stored { id: ID! }
  type Query { stored: Int! }
  type Mutation { submitPost(input: PostInput!): Stored! }`;

interface Post {
  id: string;
  content: string;
  author: { id: string };
}

async function main(): Promise<void> {
  const pool = new Pool({ connectionString: process.env.DATABASE_URL });
  await pool.query('CREATE TABLE post (id text PRIMARY KEY, author_id text NOT NULL, content text NOT NULL)');
  const resolvers = {
    Query: {
      stored: async () => (await pool.query<{ n: number }>('SELECT count(*)::int AS n FROM post')).rows[0]?.n,
    },
    Mutation: {
      async submitPost(_: unknown, { input: { id, author, content } }: { input: Post }) {
        await pool.query({
          name: 'add',
          text: 'INSERT INTO post VALUES ($1, $2, $3)',
          values: [id, author.id, content],
        });
        return { id };
      },
    },
  };
  const { url } = await startStandaloneServer(new ApolloServer({ typeDefs, resolvers }), {
    listen: { host: '127.0.0.1', port: 0 },
  });
  console.log(`The floor is running at ${url}`);
}

void main();
