/** What a driver does. Ids are short and safe, and texts are well-formed. */
export abstract class Store {
  /** May give a text somewhat beyond its time. */
  abstract read(ids: string[]): Promise<(string | undefined)[]>;
  abstract write(id: string, text: string, ttlMs: number): Promise<void>;
  /** Gives `text` to the ids that have none, has all last `ttlMs` or longer, and reads them. */
  abstract claim(ids: string[], text: string, ttlMs: number): Promise<(string | undefined)[]>;
  abstract remove(ids: string[]): Promise<void>;
}
