import { useState } from 'react';

interface ViewerAnswer {
  data?: { viewer: { role: string } };
  errors?: { message: string }[];
}

async function problemWith(token: string): Promise<string | undefined> {
  if (!/^[!-~]+$/.test(token)) return 'A token has no spaces or accented letters. Check how it was copied.';
  try {
    const response = await fetch('graphql', {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: JSON.stringify({ query: '{ viewer { role } }' }),
    });
    const { data, errors } = (await response.json()) as ViewerAnswer;
    if (data?.viewer.role === 'ADMIN') return undefined;
    return errors?.[0]?.message ?? 'The explorer reads the schema, which only an admin token may do.';
  } catch {
    return 'Beadle did not answer. Check that it is running, then try again.';
  }
}

export function SignIn({ onToken }: { onToken: (token: string) => void }) {
  const [token, setToken] = useState('');
  const [problem, setProblem] = useState<string>();

  async function submit() {
    const found = await problemWith(token.trim());
    if (found) setProblem(found);
    else onToken(token.trim());
  }

  return (
    <main className="sign-in">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void submit();
        }}
      >
        <h1>Beadle explorer</h1>
        <p>
          Browse the API and run operations against your forum. Beadle printed an admin token when it first
          started, and you can issue one in the dashboard, under Admin.
        </p>
        <label htmlFor="token">Admin token</label>
        <input
          id="token"
          type="password"
          required
          autoFocus
          value={token}
          onChange={({ target }) => setToken(target.value)}
        />
        {problem && <p role="alert">{problem}</p>}
        <button>Open the explorer</button>
      </form>
    </main>
  );
}
