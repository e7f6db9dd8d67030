import { createContext, use, useEffect } from 'react';

/** How many posts await review. It leads the tab's title on every page. */
export const WaitingContext = createContext(0);

export function useTitle(title: string): void {
  const waiting = use(WaitingContext);
  useEffect(() => {
    document.title = `${waiting > 0 ? `(${waiting}) ` : ''}${title} · Beadle`;
  }, [title, waiting]);
}
