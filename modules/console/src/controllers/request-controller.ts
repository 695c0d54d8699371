import { controller, get, type InputOf, view } from '@maxiter/core';
import { z } from 'zod';
import { Activity, SELECTIONS } from '../services/activity.ts';
import { Id, Search, unlisted } from './options.ts';

const Filter = z.object({ only: z.enum(SELECTIONS).default('all'), search: Search });

@controller('/requests')
export class RequestController {
  constructor(private readonly activity: Activity) {}

  @get('/', { ...unlisted, input: Filter })
  index({ only, search }: InputOf<typeof Filter>) {
    return view('requests/index', { only, search, ...this.activity.requests(only, search) });
  }

  @get('/:id', { ...unlisted, input: Id })
  show({ id }: InputOf<typeof Id>) {
    return view('requests/show', this.activity.inspect(id));
  }
}
