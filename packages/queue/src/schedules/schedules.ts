import { MaxiterError, injectable } from '@maxiter/core';
import { Database, type Selectable } from '@maxiter/database';
import { persistently } from '../conflicts.ts';
import type { JobContext } from '../drivers/driver.ts';
import { type Handler, Handlers } from '../handlers.ts';
import { dateOf } from '../job-record.ts';
import { optionsError } from '../options.ts';
import { Producer } from '../producer.ts';
import { FORMAT } from '../stored-value.ts';
import type { Tables } from '../tables.ts';
import { type Repeat, nextTick, repeatFaults } from './repeat.ts';

/** A repeating job as it is stored. */
export interface ScheduleRecord {
  /** The job's name; for one made by `queue.schedule`, followed by its key and tenant. */
  name: string;
  job: string;
  repeat: Repeat;
  /** Whether it comes from `@job({ repeat })`. */
  declared: boolean;
  /** Its job or its declaration is no longer in the app, so it adds nothing. */
  orphaned: boolean;
  paused: boolean;
  nextAt: Date | undefined;
  lastAt: Date | undefined;
}

type Row = Selectable<Tables['schedules']>;

const TICK_BATCH = 100;
const MAX_NAME_LENGTH = 500;

/**
 * Schedules live in the database with either driver. A tick moves its row on and adds its job in
 * one transaction, so it happens once however many workers there are and wherever they die.
 */
@injectable()
export class Schedules {
  constructor(
    private readonly db: Database<Tables>,
    private readonly handlers: Handlers,
    private readonly producer: Producer,
  ) {}

  /** A payload that could never be added stops the boot. */
  async onBoot(): Promise<void> {
    for (const it of this.#repeating) await this.producer.dataOf(it, it.repeat!.payload);
  }

  /** Stores what `@job({ repeat })` says. Not at boot, when the table may not exist yet. */
  async declare({ replace }: { replace: boolean }): Promise<void> {
    for (const handler of this.#repeating) {
      const { name, secret, repeat } = handler;
      const { format, payload } = await this.producer.dataOf(handler, repeat!.payload);
      const context = JSON.stringify({ secret: secret || undefined });
      const fields = { name, job: name, declared: true, format, payload, context };
      await this.#store(fields, repeat!, replace);
    }
  }

  async set(handler: Handler, key: string, given: unknown, repeat: Repeat): Promise<void> {
    const faults = repeatFaults(repeat);
    if (faults.length > 0) throw optionsError('schedule()', faults);
    const { format, payload, context } = await this.producer.dataOf(handler, given);
    const { tenant, locale, secret } = context;
    const name = scheduleName(handler, key, tenant);
    const kept = JSON.stringify({ tenant, locale, secret });
    const fields = { name, job: handler.name, declared: false, format, payload, context: kept };
    await this.#store(fields, repeat, true);
  }

  async delete(name: string): Promise<boolean> {
    const statement = this.db.deleteFrom('schedules').where('name', '=', name);
    const { numDeletedRows } = await persistently(this.db, () =>
      statement.executeTakeFirstOrThrow(),
    );
    return numDeletedRows > 0;
  }

  /** Adds a job for each schedule that is due: one, however many ticks were missed. */
  async tick(): Promise<void> {
    const jobs = [...this.handlers.byName.keys()];
    const declared = this.#repeating.map(({ name }) => name);
    const due = this.db
      .selectFrom('schedules')
      .selectAll()
      .where('next_at', '<=', Date.now())
      .where('paused', '=', false)
      .where('format', '<=', FORMAT)
      .where('job', 'in', jobs)
      .where((it) => it.or([it('declared', '=', false), it('name', 'in', declared)]))
      .orderBy('next_at')
      .limit(TICK_BATCH);
    let rows: Row[];
    do {
      rows = await due.execute();
      for (const row of rows) await persistently(this.db, () => this.#fire(row));
    } while (rows.length === TICK_BATCH);
  }

  async list(only?: string): Promise<ScheduleRecord[]> {
    await this.declare({ replace: false });
    const rows = await this.db
      .selectFrom('schedules')
      .select(['name', 'job', 'rule', 'declared', 'paused', 'next_at', 'last_at'])
      .$if(only !== undefined, (query) => query.where('name', '=', only!))
      .orderBy('name')
      .execute();
    return rows.map(({ name, job, rule, declared, paused, next_at, last_at }) => {
      const handler = this.handlers.byName.get(job);
      const orphaned = !handler || (declared && !handler.repeat);
      const nextAt = paused || orphaned ? undefined : dateOf(next_at);
      const repeat = JSON.parse(rule) as Repeat;
      return { name, job, repeat, declared, orphaned, paused, nextAt, lastAt: dateOf(last_at) };
    });
  }

  /** The ticks of a pause are not made up for. */
  async setPaused(name: string, paused: boolean): Promise<void> {
    await this.#named(name);
    const found = this.db.selectFrom('schedules').select('rule').where('name', '=', name);
    await persistently(this.db, async () => {
      // Locked, or a rule that replaces it meanwhile would get this one's next tick.
      const row = await found.forUpdate().executeTakeFirst();
      if (!row) return;
      await this.db
        .updateTable('schedules')
        .set({ paused, next_at: nextTick(JSON.parse(row.rule), Date.now()) })
        .where('name', '=', name)
        .where('paused', '!=', paused)
        .execute();
    });
  }

  async remove(name: string): Promise<void> {
    const { declared, orphaned } = await this.#named(name);
    if (declared && !orphaned) {
      throw new MaxiterError(
        'MX_SCHEDULE_DECLARED',
        `"${name}" is declared in the code and would come back. Pause it, or take repeat out of its @job().`,
      );
    }
    await this.delete(name);
  }

  get #repeating(): Handler[] {
    return this.handlers.all.filter(({ repeat }) => repeat);
  }

  async #named(name: string): Promise<ScheduleRecord> {
    const found = (await this.list(String(name))).find((each) => each.name === name);
    if (found) return found;
    throw new MaxiterError(
      'MX_SCHEDULE_NOT_FOUND',
      `There is no schedule "${name}". "queue schedule list" shows their names.`,
    );
  }

  /** An unchanged rule keeps its next tick, so that a restart neither skips nor repeats one. */
  async #store(
    fields: Omit<Row, 'rule' | 'paused' | 'next_at' | 'last_at'>,
    repeat: Repeat,
    replace: boolean,
  ): Promise<void> {
    const { everyMs, cron, timeZone } = repeat;
    const rule = JSON.stringify({ everyMs, cron, timeZone });
    const timing = { rule, next_at: nextTick(repeat, Date.now()) };
    const insert = this.db
      .insertInto('schedules')
      .values({ ...fields, ...timing })
      .onConflict((conflict) => conflict.doNothing());
    const update = this.db.updateTable('schedules').where('name', '=', fields.name);
    await persistently(this.db, async () => {
      await insert.execute();
      if (!replace) return;
      await update.set(fields).execute();
      await update.set(timing).where('rule', '!=', rule).execute();
    });
  }

  async #fire({ name, job, rule, next_at: tick, format, payload, context }: Row): Promise<void> {
    const { numUpdatedRows } = await this.db
      .updateTable('schedules')
      .set({ last_at: tick, next_at: nextTick(JSON.parse(rule), Math.max(tick!, Date.now())) })
      .where((where) => where.and({ name, next_at: tick!, paused: false }))
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) return;
    const carried: JobContext = { ...JSON.parse(context), scheduledAt: tick };
    const data = { name: job, format, payload, context: carried };
    await this.producer.addData(this.handlers.named(job), data);
  }
}

/** Part of the stored format. Escaping keeps one tenant's key from naming another's schedule. */
export function scheduleName({ name }: Handler, key: string, tenant: string | undefined): string {
  const parts = tenant === undefined ? [key] : [key, tenant];
  const full = `${name}#${parts.map((it) => encodeURIComponent(`${it}`.toWellFormed())).join('@')}`;
  if (key && full.length <= MAX_NAME_LENGTH) return full;
  throw optionsError('schedule()', [
    `key: Give a text that leaves the schedule's name within ${MAX_NAME_LENGTH} characters`,
  ]);
}
