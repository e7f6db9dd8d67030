import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './admin.module.css';

export function Rows({ children }: { children: ReactNode }) {
  return <ul className={classes.rows}>{children}</ul>;
}

interface RowProps {
  name: ReactNode;
  below?: ReactNode;
  middle: ReactNode;
  state: ReactNode;
  action?: ReactNode;
}

/** Four columns, which stack on a phone. */
export function Row({ name, below, middle, state, action }: RowProps) {
  return (
    <li className={classes.row}>
      <div>
        <Text size="sm" fw={600} component="div">
          {name}
        </Text>
        {below && <Hint>{below}</Hint>}
      </div>
      <div>{middle}</div>
      <Hint>{state}</Hint>
      <div>{action}</div>
    </li>
  );
}

export function Hint({ children }: { children: ReactNode }) {
  return (
    <Text size="sm" c="dimmed" component="div" maw="46rem">
      {children}
    </Text>
  );
}
