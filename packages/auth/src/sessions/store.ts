import type { SessionInfo } from '../identity.ts';

/** A session as it is stored, without its values. */
export interface SessionRecord extends SessionInfo {
  readonly credentialVersion: number;
  readonly expiresAt: Date;
}

/** Keeps sessions. Only `create` may bring one into being, or a slow request could undo a sign-out. */
export interface SessionStore {
  create(record: SessionRecord, values: ReadonlyMap<string, string>): Promise<void>;
  /** May give one that has expired. */
  find(id: string): Promise<{ record: SessionRecord; values: Map<string, string> } | undefined>;
  touch(id: string, seenAt: Date, expiresAt: Date): Promise<void>;
  /** Sets one value, or removes it, and leaves the others as they are. */
  write(id: string, name: string, value: string | undefined): Promise<void>;
  /** Says whether there was one. */
  delete(id: string): Promise<boolean>;
  list(userId: string): Promise<SessionRecord[]>;
  /** Deletes those that have expired, and gives their number. */
  sweep(now: Date): Promise<number>;
}
