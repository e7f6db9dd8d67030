import 'graphiql/style.css';
import './explorer.css';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Explorer } from './explorer';
import { SignIn } from './sign-in';

// For this tab only: a reload keeps the token, and closing the tab forgets it.
const TOKEN_KEY = 'beadle.token';

function App() {
  const [token, setToken] = useState(sessionStorage.getItem(TOKEN_KEY));
  function change(next: string | null) {
    if (next) sessionStorage.setItem(TOKEN_KEY, next);
    else sessionStorage.removeItem(TOKEN_KEY);
    setToken(next);
  }
  return token ? <Explorer token={token} onSignOut={() => change(null)} /> : <SignIn onToken={change} />;
}

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
