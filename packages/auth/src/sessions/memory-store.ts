import type { SessionRecord, SessionStore } from './store.ts';

export class MemoryStore implements SessionStore {
  readonly #sessions = new Map<string, { record: SessionRecord; values: Map<string, string> }>();

  async create(record: SessionRecord, values: ReadonlyMap<string, string>) {
    this.#sessions.set(record.id, { record, values: new Map(values) });
  }

  async find(id: string) {
    return structuredClone(this.#sessions.get(id));
  }

  async touch(id: string, seenAt: Date, expiresAt: Date) {
    const session = this.#sessions.get(id);
    if (session) session.record = { ...session.record, seenAt, expiresAt };
  }

  async write(id: string, name: string, value: string | undefined) {
    const values = this.#sessions.get(id)?.values;
    if (value === undefined) values?.delete(name);
    else values?.set(name, value);
  }

  async delete(id: string) {
    return this.#sessions.delete(id);
  }

  async list(userId: string) {
    return this.#records().filter((record) => record.userId === userId);
  }

  async sweep(now: Date) {
    const expired = this.#records().filter(({ expiresAt }) => expiresAt <= now);
    for (const { id } of expired) this.#sessions.delete(id);
    return expired.length;
  }

  #records(): SessionRecord[] {
    return [...this.#sessions.values()].map(({ record }) => record);
  }
}
