import type { Client, FileInfo } from 'basic-ftp';

/** How Pure-FTPd and vsftpd say, under the code for success, that a listing is not the whole. */
const INCOMPLETE = /^226[ -].*(truncated|failed).*/im;

/** The entries of the current folder, and the server's words if it has left some out. */
export async function listHere(client: Client): Promise<{ entries: FileInfo[]; fault?: string }> {
  // basic-ftp keeps the last reply to itself.
  const { socket } = client.ftp;
  let replies = '';
  const note = (text: string) => (replies += text);
  socket.on('data', note);
  try {
    const entries = await client.list();
    return { entries, fault: INCOMPLETE.exec(replies)?.[0] };
  } finally {
    socket.off('data', note);
  }
}

export const incomplete = (fault: string): Error =>
  new Error(
    `The server lists only part of the folder (${fault}). Raise its limit, which Pure-FTPd calls LimitRecursion, or spread the files over more folders`,
  );
