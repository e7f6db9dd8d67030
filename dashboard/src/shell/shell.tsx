import { WifiOff } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { refresh } from '../api/cache';
import { stayConnected, useConnection } from '../api/connection';
import { useIsAdmin, ViewerQuery } from '../api/viewer';
import { useShortcuts } from '../components/shortcuts';
import { WaitingContext } from '../components/title';
import { useLiveAttention } from '../queue/attention';
import { BreakerBanner } from '../rules/breaker-banner';
import { UndoHost } from '../undo/undo-host';
import { KeyboardHelp } from './keyboard-help';
import { Navigation } from './navigation';
import { PageBoundary } from './page-boundary';
import { Routes } from './routes';
import classes from './shell.module.css';
import { usePageChange } from './use-page-change';

export function Shell() {
  const isAdmin = useIsAdmin();
  const { status } = useConnection();
  const waiting = useLiveAttention()?.total ?? 0;
  const [helping, setHelping] = useState(false);
  const main = useRef<HTMLElement>(null);

  // A socket is also closed when its session has ended, and only a request can tell.
  useEffect(() => stayConnected(() => void refresh(ViewerQuery)), []);
  useShortcuts('Anywhere', [{ keys: '?', label: 'Show these shortcuts', run: () => setHelping(true) }]);

  usePageChange(main);

  return (
    <div className={classes.shell}>
      <a className={classes.skip} href="#main">
        Skip to the page
      </a>
      <Navigation waiting={waiting} onHelp={() => setHelping(true)} />
      <div className={classes.column}>
        <div role="status">
          {status === 'lost' && (
            <p className={classes.offline}>
              <WifiOff size={16} />
              <span>
                <b>Connection lost.</b> Reconnecting… What you see may be out of date, and will catch up by
                itself.
              </span>
            </p>
          )}
        </div>
        {isAdmin && <BreakerBanner />}
        <main id="main" ref={main} tabIndex={-1} className={classes.main}>
          <PageBoundary>
            <WaitingContext value={waiting}>
              <Routes />
            </WaitingContext>
          </PageBoundary>
        </main>
      </div>
      <UndoHost />
      <KeyboardHelp opened={helping} onClose={() => setHelping(false)} />
    </div>
  );
}
