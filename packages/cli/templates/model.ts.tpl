import { injectable } from '@maxiter/core';
import { Database, type Generated, Model } from '@maxiter/database';

interface Tables {
  {%= many.snake %}: {
    id: Generated<number>;
{% for (const field of fields) { -%}
    {%= field.name %}: {%= field.type %}{%= field.optional ? ' | null' : '' %};
{% } -%}
    created_at: Generated<Date>;
    updated_at: Generated<Date>;
  };
}

@injectable()
export class {%= many.pascal %} extends Model<Tables, '{%= many.snake %}'> {
  constructor(db: Database<Tables>) {
    super(db, { table: '{%= many.snake %}', timestamps: true });
  }
}
