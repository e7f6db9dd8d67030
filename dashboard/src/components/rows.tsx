import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { RelativeTime } from './relative-time';
import classes from './rows.module.css';

export function Rows({ label, children }: { label: string; children: ReactNode }) {
  return (
    <ul className={classes.rows} aria-label={label}>
      {children}
    </ul>
  );
}

interface LinkRowProps {
  href: string;
  icon: ReactNode;
  detail: ReactNode;
  badge: ReactNode;
  at: string;
  children: ReactNode;
}

/** One line where there is room, and otherwise two. */
export function LinkRow({ href, icon, detail, badge, at, children }: LinkRowProps) {
  return (
    <li>
      <Link href={href} className={classes.row} data-row>
        {icon}
        <div className={`${classes.main} ${classes.line}`} dir="auto">
          {children}
        </div>
        <div className={`${classes.detail} ${classes.line} ${classes.quiet}`}>{detail}</div>
        <div className={classes.end}>{badge}</div>
        <div className={`${classes.time} ${classes.quiet}`}>
          <RelativeTime at={at} />
        </div>
      </Link>
    </li>
  );
}

interface EntryProps {
  detail?: ReactNode;
  end?: ReactNode;
  /** With one, the keys for rows can reach it. */
  rowId?: string;
  children: ReactNode;
}

/** A row that says all that it has to say, with a quieter line below and controls at its end. */
export function Entry({ detail, end, rowId, children }: EntryProps) {
  return (
    <li className={classes.entry} data-row={rowId} tabIndex={rowId ? -1 : undefined}>
      <div>
        <div>{children}</div>
        {detail && <div className={classes.quiet}>{detail}</div>}
      </div>
      {end}
    </li>
  );
}

/** Its parts with dots between them, less those that are missing. */
export function Dotted({ parts }: { parts: ReactNode[] }) {
  return parts.filter(Boolean).map((part, index) => (
    <span key={index}>
      {index > 0 && ' · '}
      {part}
    </span>
  ));
}
