import { controller, get, type InputOf, view } from '@maxiter/core';
import { z } from 'zod';
import { LEVELS } from '../recording/log-recorder.ts';
import { Activity } from '../services/activity.ts';
import { Search, unlisted } from './options.ts';

const Filter = z.object({ level: z.enum(LEVELS).default('debug'), search: Search });

@controller('/logs')
export class LogController {
  constructor(private readonly activity: Activity) {}

  @get('/', { ...unlisted, input: Filter })
  index({ level, search }: InputOf<typeof Filter>) {
    const found = this.activity.logEntries({ level, search });
    return view('logs', { level, search, levels: LEVELS, ...found });
  }
}
