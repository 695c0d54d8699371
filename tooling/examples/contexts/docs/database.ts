import type { CreateTableBuilder } from 'kysely';

interface Tables {
  posts: { id: Generated<number>; title: string; author_id: number };
  'users:accounts': AccountsTable;
}

export declare const db: Database<Tables>, posts: Model<Tables, 'posts'>;
export declare const draft: Insertable<Tables['posts']>;
export declare const table: CreateTableBuilder<'posts'>, migrations: Record<string, Migration>;
export declare const ctx: Context, cache: Cache, comment: { author: string; body: string };
export declare const from: number, to: number, cents: number;
export declare function transfer(from: number, to: number, cents: number): Promise<void>;
