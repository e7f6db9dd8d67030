import { Menu, UnstyledButton, useMantineColorScheme } from '@mantine/core';
import { Check, CircleUser, FileText, Keyboard, LogOut, Monitor, Moon, Sun } from 'lucide-react';
import { Link } from 'wouter';
import { send } from '../api/request';
import { useViewer } from '../api/viewer';
import { notifyFailure } from '../components/notify';
import classes from './shell.module.css';

const SCHEMES = [
  { value: 'light', label: 'Light', icon: Sun },
  { value: 'dark', label: 'Dark', icon: Moon },
  { value: 'auto', label: 'As the system', icon: Monitor },
] as const;

// Loading the page anew leaves nothing of the session in memory.
const signOut = () => send('DELETE', '/session').then(() => location.assign('/'), notifyFailure);

export function AccountMenu({ onHelp }: { onHelp: () => void }) {
  const { account, role, boardIds } = useViewer();
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  return (
    <Menu position="top-start" width={230} shadow="md" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <UnstyledButton className={classes.item} aria-label={`Account: ${account?.name}`}>
          <CircleUser size={17} />
          <span className={classes.wideOnly}>{account?.name}</span>
          <span className={classes.phoneOnly}>Account</span>
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>
          {role === 'ADMIN' ? 'Admin' : `Moderator of ${boardIds?.join(', ') ?? 'all boards'}`}
        </Menu.Label>
        <Menu.Item component={Link} href="/account" leftSection={<CircleUser size={15} />}>
          Your account
        </Menu.Item>
        <Menu.Item onClick={onHelp} leftSection={<Keyboard size={15} />} rightSection="?">
          Keyboard shortcuts
        </Menu.Item>
        <Menu.Divider />
        <Menu.Label>Theme</Menu.Label>
        {SCHEMES.map(({ value, label, icon: Icon }) => (
          <Menu.Item
            key={value}
            onClick={() => setColorScheme(value)}
            leftSection={<Icon size={15} />}
            rightSection={colorScheme === value && <Check size={15} role="img" aria-label="chosen" />}
          >
            {label}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item component="a" href="/licences.txt" target="_blank" leftSection={<FileText size={15} />}>
          Open-source licences
        </Menu.Item>
        <Menu.Item onClick={() => void signOut()} leftSection={<LogOut size={15} />}>
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
