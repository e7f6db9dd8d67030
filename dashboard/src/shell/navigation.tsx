import { BookText, Inbox, Scale, ScrollText, Send, Settings } from 'lucide-react';
import { Link, useLocation } from 'wouter';
import { useViewer } from '../api/viewer';
import { useShortcuts } from '../components/shortcuts';
import { AccountMenu } from './account-menu';
import logo from './logo.svg';
import { DeliveryCount, QueueCount } from './navigation-counts';
import classes from './shell.module.css';

const SECTIONS = [
  { href: '/', label: 'Queue', icon: Inbox, keys: 'g q' },
  { href: '/log', label: 'Log', icon: ScrollText, keys: 'g l' },
  { href: '/deliveries', label: 'Deliveries', icon: Send, keys: 'g e' },
  { href: '/rules', label: 'Rules', icon: Scale, keys: 'g r' },
  { href: '/audit', label: 'Audit', icon: BookText, keys: 'g u' },
  { href: '/admin', label: 'Admin', icon: Settings, keys: 'g d', forAdmins: true },
];

export function Navigation({ waiting, onHelp }: { waiting: number; onHelp: () => void }) {
  const viewer = useViewer();
  const [path, navigate] = useLocation();
  const sections = SECTIONS.filter(({ forAdmins }) => !forAdmins || viewer.role === 'ADMIN');
  useShortcuts(
    'Anywhere',
    sections.map(({ href, label, keys }) => ({ keys, label: `Go to ${label}`, run: () => navigate(href) })),
  );

  return (
    <header className={classes.side}>
      <div className={classes.brand}>
        <img src={logo} alt="" width={28} height={28} />
        <div>
          <b>Beadle</b>
          <span>{viewer.forum.name}</span>
        </div>
      </div>
      <nav aria-label="Sections" className={classes.sections}>
        {sections.map(({ href, label, icon: Icon }) => (
          <Link
            key={href}
            href={href}
            className={classes.item}
            aria-current={`/${path.split('/')[1]}` === href ? 'page' : undefined}
          >
            <Icon size={17} />
            <span>{label}</span>
            {href === '/' && <QueueCount waiting={waiting} />}
            {href === '/deliveries' && <DeliveryCount />}
          </Link>
        ))}
      </nav>
      <AccountMenu onHelp={onHelp} />
    </header>
  );
}
