export { type Generated, type Insertable, type Selectable, sql, type Updateable } from 'kysely';
export { columns } from './columns.ts';
export { Database } from './database.ts';
export { UniqueViolationError } from './errors.ts';
export type { Migration, Seeder } from './migrations/migration.ts';
export { Migrations, type MigrationStatus } from './migrations/migrations.ts';
export { Model } from './models/model.ts';
export type { CursorPage, Page } from './models/page.ts';
export { database } from './module.ts';
