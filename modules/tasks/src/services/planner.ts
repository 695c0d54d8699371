import { inject, injectable, ModuleConfig, ValidationError } from '@maxiter/core';
import type { Selectable } from '@maxiter/database';
import type { Config } from '../config.ts';
import { Lists } from '../models/lists.ts';
import type { Tables } from '../models/tables.ts';
import { Tasks } from '../models/tasks.ts';

type Details = Pick<Selectable<Tables['tasks']>, 'title' | 'priority' | 'status' | 'due_on'>;

/** The rules for changing lists and tasks. The models keep it within the running tenant. */
@injectable()
export class Planner {
  constructor(
    private readonly lists: Lists,
    private readonly tasks: Tasks,
    @inject(ModuleConfig) private readonly config: Config,
  ) {}

  async overview() {
    const lists = await this.lists.list({ orderBy: { name: 'asc' } });
    const open = await this.tasks.openByList();
    return lists.map((list) => ({ ...list, open: open.get(list.id) ?? 0 }));
  }

  async addList(name: string) {
    if ((await this.lists.count()) >= this.config.maxLists) {
      throw new ValidationError({ '': ['There are too many lists. Delete one first.'] });
    }
    return this.lists.create({ name });
  }

  async addTask(listId: number, details: Details, ownerId: number) {
    // The foreign key alone would take another tenant's list.
    const { id } = await this.lists.findOrFail(listId);
    if ((await this.tasks.count({ list_id: id })) >= this.config.maxTasks) {
      throw new ValidationError({ '': ['This list is full. Delete a task first.'] });
    }
    return this.tasks.create({
      ...details,
      list_id: id,
      owner_id: ownerId,
      remind_on: details.due_on,
    });
  }

  /** A new due date earns a new reminder. */
  async changeTask(id: number, changes: Partial<Details>) {
    const { due_on } = await this.tasks.findOrFail(id);
    return this.tasks.update(id, {
      ...changes,
      remind_on: changes.due_on === due_on ? undefined : changes.due_on,
    });
  }
}
