import { randomBytes } from 'node:crypto';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { boot, keysOf, on } from './harness.ts';
import { pureFtpd, TEST_PURE_FTPD, TEST_VSFTPD, vsftpd } from './servers.ts';

describe.runIf(TEST_VSFTPD)('vsftpd', () => {
  it.each(['explicit', 'implicit'])(
    'signs in over %s TLS, checks the certificate, and takes empty files',
    async (tls) => {
      const { disk, url, logins } = await on(() => vsftpd({ tls }));
      for (const key of ['a.txt', 'b.txt', 'c.txt']) await disk.put(key, '');
      expect(await disk.get('c.txt')).toBe('');
      const wary = await boot({ config: { url: url.replace(/&ca=.*/, '') } });
      await expect(wary.disk.get('a.txt')).rejects.toThrow(/certificate/);
      expect(logins()).toBe(1);
    },
  );

  it('reports a wrong password without repeating it', async () => {
    const { url } = await vsftpd();
    const { disk } = await boot({ config: { url: url.replace('p@ss/word', 'hush') } });
    const { code, message } = await disk.exists('a.txt').catch((error) => error);
    expect([code, message]).toEqual(['MX_STORAGE_FAILED', expect.stringContaining('530')]);
    expect(message).not.toContain('hush');
  });

  it('gets its one connection back from an abandoned stream and from a hang-up', async () => {
    const { disk, restart, logins } = await on(vsftpd, '?connections=1');
    await disk.put('large.bin', randomBytes(8_000_000));
    await Promise.all([disk.put('a.txt', 'a'), disk.put('b.txt', 'b')]);
    expect(logins()).toBe(1);
    (await disk.getStream('large.bin')).destroy();
    await disk.copy('a.txt', 'c.txt');
    await restart();
    await vi.waitFor(async () => expect(await disk.get('c.txt')).toBe('a'), 10_000);
  });

  it('fails a download that the server cuts short', async () => {
    const { disk, restart } = await on(vsftpd);
    await disk.put('large.bin', Buffer.alloc(30_000_000));
    const stream = await disk.getStream('large.bin');
    await restart();
    await expect(stream.toArray()).rejects.toThrow(/clos|FIN|ECONNRESET/i);
  });

  it('does not take a folder that it cannot read for an empty one', async () => {
    const { disk, files } = await on(vsftpd);
    await disk.put('closed/a.txt', 'a');
    const closed = join(files, 'site/private/club/closed');
    chmodSync(closed, 0o300);
    const outcome = await keysOf(disk).catch((error) => error.message);
    chmodSync(closed, 0o700);
    expect(outcome).toContain('failed to open directory');
  });

  it('deletes a folder twice at once', async () => {
    const { disk } = await on(vsftpd);
    await Promise.all(['a', 'b', 'c/d', 'c/e'].map((key) => disk.put(`old/${key}`, key)));
    await Promise.all([disk.deleteAll('old'), disk.deleteAll('old')]);
    expect(await keysOf(disk)).toEqual([]);
  });
});

describe.runIf(TEST_PURE_FTPD)('Pure-FTPd', () => {
  it('refuses a listing that is cut off, and still deletes the whole folder', async () => {
    const { disk, files, kept } = await on(() => pureFtpd({ listed: 20 }));
    await disk.put('many/first', '');
    for (let i = 0; i < 50; i++) writeFileSync(join(files, `site/private/club/many/${i}`), '');
    await expect(keysOf(disk)).rejects.toThrow(/226 Output truncated.*LimitRecursion/);
    await disk.deleteAll('many');
    expect(kept()).toEqual([]);
  });
});
