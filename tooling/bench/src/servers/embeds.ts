import {
  action,
  controller,
  defineApp,
  defineModule,
  get,
  inject,
  ModuleConfig,
  view,
} from '@maxiter/core';
import { z } from 'zod';
import { flag } from './announce.ts';
import { FRONT_PAGE, latestHeadlines } from './content.ts';
import { serve } from './serve.ts';

const sections = Array.from({ length: flag('--scale', 1) }, () => FRONT_PAGE.sections).flat();
const PAGE = { ...FRONT_PAGE, sections };

const Config = z.object({ section: z.string() });
const Latest = z.object({ limit: z.number().int().min(1).max(50) });

@controller()
class HeadlineController {
  constructor(@inject(ModuleConfig) private readonly config: z.infer<typeof Config>) {}

  @action({ input: Latest })
  async latest({ limit }: z.infer<typeof Latest>) {
    return view('headlines', await latestHeadlines(this.config.section, limit));
  }
}

const section = defineModule({
  name: 'section',
  root: new URL('../../modules/section', import.meta.url),
  config: Config,
  controllers: { headlines: HeadlineController },
});

@controller()
class FrontController {
  @get('/')
  show() {
    return view('front', PAGE);
  }
}

await serve(
  defineApp({
    root: new URL('../..', import.meta.url),
    controllers: { front: FrontController },
    modules: FRONT_PAGE.sections.map((name) => section({ as: name, config: { section: name } })),
  }),
);
