import { type Check, count } from '../check.ts';
import type { Database } from './database.ts';
import type { Ledger, Tally } from './ledger.ts';
import type { Mailbox } from './mailbox.ts';
import type { Person } from './person.ts';

/** With fewer of anything, the load did not run, and finding no loss would prove nothing. */
const ENOUGH = 50;

const STORED = `select title from blog_posts union all select body from blog_comments_entries
  union all select name from tasks_lists union all select title from tasks_tasks`;

export async function checkWrites(
  { writes }: Ledger,
  database: Database,
  crashing: Tally,
): Promise<Check> {
  const rows = Map.groupBy(await database.column(STORED), (text) => text);
  const lost = writes.filter((text) => !rows.has(text)).length;
  const twice = writes.filter((text) => (rows.get(text)?.length ?? 0) > 1).length;
  return {
    claim: 'every acknowledged write is stored once',
    found:
      `${count(writes.length)} writes: ${lost} lost, ${twice} doubled. The kills cut off ` +
      `${count(crashing.dropped)} requests, and ${count(crashing.failed)} got an error`,
    holds: writes.length >= ENOUGH && lost + twice === 0,
  };
}

export function checkMails({ mails }: Ledger, { recipients, interrupted }: Mailbox): Check {
  const lost = [...mails].filter(([text, to]) => !recipients.get(text)?.includes(to)).length;
  const twice = [...recipients.values()].filter((all) => all.length > 1).length;
  return {
    claim: "every acknowledged comment's job sent its mail",
    found: `${count(mails.size)} jobs: ${lost} lost, ${interrupted} killed while sending, ${twice} sent twice`,
    holds: mails.size >= ENOUGH && interrupted > 0 && lost === 0,
  };
}

export async function checkSessions(users: Person[]): Promise<Check> {
  const kept = (await Promise.all(users.map((user) => user.isSignedIn()))).filter(Boolean).length;
  return {
    claim: 'every session is kept',
    found: `${kept} of ${users.length} users are still signed in`,
    holds: kept === users.length,
  };
}

export function checkPrivacy({ leaks, personalAnswers }: Ledger): Check {
  const example = leaks[0] ? `: ${leaks[0]}` : '';
  return {
    claim: "no answer holds another user's data",
    found: `${count(personalAnswers)} answers held the user's own, and ${leaks.length} another's${example}`,
    holds: personalAnswers >= ENOUGH && leaks.length === 0,
  };
}

export function checkRoll(rolling: Tally, exitCodes: (number | null)[]): Check {
  const { answered, dropped, refused, failed } = rolling;
  const clean = exitCodes.filter((code) => code === 0).length;
  return {
    claim: 'a rolling restart drops no request',
    found:
      `${count(answered)} answered, ${dropped} dropped, ${refused} refused, ${failed} errors; ` +
      `${clean} of ${exitCodes.length} processes exited with 0`,
    holds: answered >= ENOUGH && dropped + refused + failed === 0 && clean === exitCodes.length,
  };
}
