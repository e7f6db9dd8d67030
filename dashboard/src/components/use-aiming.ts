import { useDebouncedCallback } from '@mantine/hooks';
import { useState } from 'react';

const REST_MS = 2500;

/** Whether the pointer has lately moved over a live list, which must then not move away from under a click. */
export function useAiming() {
  const [aiming, setAiming] = useState(false);
  const rest = useDebouncedCallback(() => setAiming(false), REST_MS);
  function onPointerMove() {
    setAiming(true);
    rest();
  }
  return { aiming, onPointerMove };
}
