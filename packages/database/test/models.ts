import { injectable } from '@maxiter/core';
import { Database, type Generated, Model } from '../src/index.ts';

export interface Tables {
  authors: { id: Generated<number>; email: string; password: string | null };
  posts: {
    id: Generated<number>;
    author_id: number | null;
    title: string;
    pinned: Generated<boolean>;
    created_at: Generated<Date>;
    updated_at: Generated<Date>;
    deleted_at: Date | null;
  };
  tasks: { id: Generated<string>; tenant_id: Generated<string>; title: string };
}

@injectable()
export class Authors extends Model<Tables, 'authors'> {
  constructor(db: Database<Tables>) {
    super(db, { table: 'authors', hidden: ['password'] });
  }
}

@injectable()
export class Posts extends Model<Tables, 'posts', { shout: string }> {
  constructor(db: Database<Tables>) {
    super(db, {
      table: 'posts',
      timestamps: true,
      softDelete: true,
      computed: { shout: (post) => post.title.toUpperCase() },
    });
  }

  async pinned() {
    const rows = await this.query().selectAll().where('pinned', '=', true).execute();
    return rows.map((row) => this.present(row));
  }
}

@injectable()
export class Tasks extends Model<Tables, 'tasks'> {
  constructor(db: Database<Tables>) {
    super(db, { table: 'tasks', uuid: true, tenant: true });
  }
}
