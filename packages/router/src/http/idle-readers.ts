import type { Server } from 'node:http';
import type { Socket } from 'node:net';

/**
 * Cuts off a client that takes nothing of its answer for `timeoutMs`. A socket's own timeout would
 * also end quiet event streams and slow actions, and would cost each request a timer.
 */
export function cutOffIdleReaders(server: Server, timeoutMs: number, everyMs: number): void {
  const sockets = new Map<Socket, { sent: number; since: number } | undefined>();
  server.on('connection', (socket) => {
    sockets.set(socket, undefined);
    socket.once('close', () => sockets.delete(socket));
  });

  function sweep() {
    const now = performance.now();
    for (const [socket, stall] of sockets) {
      if (socket.writableLength === 0) continue;
      const sent = bytesSent(socket);
      if (stall?.sent !== sent) sockets.set(socket, { sent, since: now });
      else if (now - stall.since >= timeoutMs) socket.destroy();
    }
  }
  server.on('listening', () => {
    const timer = setInterval(sweep, everyMs).unref();
    server.once('close', () => clearInterval(timer));
  });
}

/** Only the handle knows how far one large write has come; the socket counts it when it is done. */
function bytesSent(socket: Socket): number {
  const handle: { bytesWritten?: number; writeQueueSize?: number } = Object(
    Reflect.get(socket, '_handle'),
  );
  return (handle.bytesWritten ?? socket.bytesWritten) - (handle.writeQueueSize ?? 0);
}
