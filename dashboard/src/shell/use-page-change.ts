import { type RefObject, useEffect, useRef } from 'react';
import { useLocation } from 'wouter';

/** As after loading a page, the reader starts at the top of what is new. Back and Forward return to where they were. */
export function usePageChange(main: RefObject<HTMLElement | null>): void {
  const [path] = useLocation();
  const lastPath = useRef(path);

  useEffect(() => {
    if (lastPath.current === path) return;
    lastPath.current = path;
    main.current?.scrollTo(0, (history.state as { scrollTop?: number } | null)?.scrollTop ?? 0);
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
  }, [main, path]);

  // Just before a link is followed, the history's entry is still that of the page being left.
  useEffect(() => {
    function remember({ target }: Event) {
      if (target instanceof Element && target.closest('a[href]'))
        History.prototype.replaceState.call(history, { scrollTop: main.current?.scrollTop }, '');
    }
    addEventListener('click', remember, true);
    return () => removeEventListener('click', remember, true);
  }, [main]);
}
