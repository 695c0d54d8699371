import { injectable } from '@maxiter/core';
import { Database, type Generated, Model, type Selectable } from '@maxiter/database';

interface Tables {
  entries: {
    id: Generated<number>;
    subject: string;
    author: string;
    /** The id of the user who was signed in, if one was. */
    author_id: number | null;
    body: string;
    created_at: Generated<Date>;
    updated_at: Generated<Date>;
  };
}

/** A stored comment. `subject` is the parent's name for what it is about. */
export type Comment = Selectable<Tables['entries']>;

@injectable()
export class Entries extends Model<Tables, 'entries'> {
  constructor(db: Database<Tables>) {
    super(db, { table: 'entries', timestamps: true });
  }

  async deleteAbout(subject: string): Promise<void> {
    await this.db.deleteFrom('entries').where('subject', '=', subject).execute();
  }
}
