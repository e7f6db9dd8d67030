import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { entryOf } from '../collections';

const waitingOn = new WeakMap<Socket, Set<ServerResponse>>();

/** Node never closes a response that still waits behind another when their connection ends. */
export function closeWithConnection({ socket }: IncomingMessage, response: ServerResponse): void {
  if (response.socket) return;
  const waiting = entryOf(waitingOn, socket, () => {
    socket.once('close', () => waiting.forEach((each) => each.destroy().emit('close')));
    return new Set();
  });
  waiting.add(response);
  response.once('socket', () => waiting.delete(response));
}
