import { useLayoutEffect } from 'react';

/** Gives the focus back to what opened a dialog. Mantine does so only for one that stays mounted. */
export function useFocusReturn(opened: boolean): void {
  useLayoutEffect(() => {
    const opener = opened && document.activeElement;
    return () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, [opened]);
}
