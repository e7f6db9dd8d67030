import { notifications } from '@mantine/notifications';
import { messageOf } from '../api/request';

export function notifyDone(message: string): void {
  notifications.show({ message, color: 'green', role: 'status' });
}

export function notifyFailure(error: unknown): void {
  notifications.show({
    title: 'That did not work',
    message: messageOf(error),
    color: 'red',
    autoClose: 12_000,
  });
}
