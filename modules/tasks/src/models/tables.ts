import type { Generated } from '@maxiter/database';

export const PRIORITIES = ['high', 'normal', 'low'] as const;
export const STATUSES = ['open', 'doing', 'done'] as const;

interface Common {
  id: Generated<number>;
  tenant_id: Generated<string>;
  created_at: Generated<Date>;
  updated_at: Generated<Date>;
}

export interface Tables {
  tenants: Common;
  lists: Common & { name: string };
  tasks: Common & {
    list_id: number;
    /** Who added it, and is reminded of it. */
    owner_id: number;
    title: string;
    priority: (typeof PRIORITIES)[number];
    status: (typeof STATUSES)[number];
    /** Such as `2026-03-08`. */
    due_on: string | null;
    /** The due date, until the reminder has been sent. */
    remind_on: string | null;
    version: Generated<number>;
  };
}
