import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { ignoreHeldEnter } from '../components/confirm-dialog';
import { useShortcuts } from '../components/shortcuts';
import { type Decision, DECISIONS, keysOf, type Sanction, SANCTIONS } from './choices';
import classes from './decision-bar.module.css';

export function KeyHint({ children }: { children: string }) {
  return (
    <kbd className={classes.key} aria-hidden>
      {children.toUpperCase()}
    </kbd>
  );
}

interface SanctionButtonsProps {
  disabled?: boolean;
  onSanction: (sanction: Sanction) => void;
}

export function SanctionButtons({ disabled, onSanction }: SanctionButtonsProps) {
  const sanctions = keysOf(SANCTIONS).map((name) => ({
    ...SANCTIONS[name],
    run: () => disabled || onSanction(name),
  }));
  useShortcuts(
    'Deciding',
    sanctions.map(({ key, label, run }) => ({ keys: key, label: `${label}…`, run })),
  );
  return sanctions.map(({ key, label, run }) => (
    <Button
      key={key}
      variant="default"
      px="sm"
      disabled={disabled}
      aria-keyshortcuts={key}
      rightSection={<KeyHint>{key}</KeyHint>}
      classNames={{ section: classes.extra }}
      onClick={run}
    >
      {label}
    </Button>
  ));
}

interface DecisionButtonsProps extends SanctionButtonsProps {
  canHold: boolean;
  /** They look as usual, but do nothing just now. */
  resting?: boolean;
  onDecide: (decision: Decision) => void;
}

export function DecisionButtons({ canHold, disabled, resting, onDecide, onSanction }: DecisionButtonsProps) {
  const decisions = keysOf(DECISIONS).map((name) => {
    const off = disabled || (name === 'HOLD' && !canHold);
    return { ...DECISIONS[name], off, run: () => off || resting || onDecide(name) };
  });
  useShortcuts(
    'Deciding',
    decisions.map(({ key, label, run }) => ({ keys: key, label, run })),
  );
  return (
    <div className={classes.buttons} onKeyDown={ignoreHeldEnter}>
      <div role="group" aria-label="Decide on the post">
        {decisions.map(({ key, label, color, icon: Icon, off, run }, index) => (
          <Button
            key={key}
            variant={index < 2 ? 'light' : 'default'}
            color={color}
            px="sm"
            disabled={off}
            aria-disabled={resting}
            aria-keyshortcuts={key}
            leftSection={index < 2 && <Icon size={16} />}
            rightSection={<KeyHint>{key}</KeyHint>}
            classNames={{ section: classes.extra }}
            onClick={run}
          >
            {label}
          </Button>
        ))}
      </div>
      <div role="group" aria-label="Decide, and sanction the author">
        <SanctionButtons disabled={disabled} onSanction={(sanction) => resting || onSanction(sanction)} />
      </div>
    </div>
  );
}

/** Stays at the foot of whatever scrolls, so that deciding never needs a scroll. */
export function DecisionBar({ children }: { children: ReactNode }) {
  return (
    <section aria-label="Decision" className={classes.bar}>
      {children}
    </section>
  );
}

export function Notice({
  tone = 'yellow',
  action,
  children,
}: {
  tone?: 'yellow' | 'red';
  action?: ReactNode;
  children: ReactNode;
}) {
  return (
    <div role="alert" className={classes.notice} data-tone={tone}>
      <div>{children}</div>
      {action}
    </div>
  );
}
