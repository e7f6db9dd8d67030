import { useState } from 'react';

/**
 * What an input shows. It stays as it was typed ("0.", a blank line) for as long as that means the
 * stored value, and follows the value when something else changes it.
 */
export function useTyped(stored: string, meaningOf: (typed: string) => string) {
  const [typed, setTyped] = useState(stored);
  return [meaningOf(typed) === stored ? typed : stored, setTyped] as const;
}
