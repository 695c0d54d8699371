import { isDeepStrictEqual } from 'node:util';
import type { Action } from '../action.ts';
import { HttpError, ValidationError } from '../http-errors.ts';
import { gatherInput } from '../input/gather-input.ts';
import type { MultipartReader } from '../input/multipart.ts';
import type { RunningContext } from '../running-context.ts';
import { type Fields, memberOf } from '../schema/values.ts';
import { linger } from './linger.ts';

const ALL = Symbol('all fields');
/** What was read of some fields, and what it was then. */
type Asked = Map<string | typeof ALL, unknown>;

/**
 * On a request whose upload is held, a list for what a `preHandler` hook cannot do with half a
 * body. Each runs once that is whole, and may answer in the action's place. Not public API.
 */
const WHEN_WHOLE = Symbol.for('maxiter.whenUploaded');
type Waiting = () => Promise<Response | undefined>;

/**
 * A large upload that has been stopped, so that guards decide before it is stored. They see the
 * fields that came before its files. If one asks for a field that comes later, all decide again.
 */
export class HeldUpload {
  /** The action's time limit, which the client's sending does not count against. */
  timer: NodeJS.Timeout | undefined;
  isReading = false;
  readonly #reader: MultipartReader;
  readonly #action: Action;
  /** Refuses a whole body that turns out to be meant for another action. */
  readonly #confirm: (body: Fields) => void;
  readonly #asked = { input: new Map() as Asked, body: new Map() as Asked };
  readonly #waiting: Waiting[] = [];
  #isHeld = true;
  /** Whether middleware has changed the fields, which are about to be read anew. */
  #isEdited = false;

  constructor(
    request: object,
    reader: MultipartReader,
    action: Action,
    confirm: (body: Fields) => void,
  ) {
    Reflect.set(request, WHEN_WHOLE, this.#waiting);
    this.#reader = reader;
    this.#action = action;
    this.#confirm = confirm;
  }

  /** Takes the request through its middleware. */
  async run(ctx: RunningContext): Promise<unknown> {
    const { request } = ctx.exchange;
    ctx.input = this.#watched(ctx.input, this.#asked.input);
    request.body = this.#watched(request.body as Fields, this.#asked.body);
    try {
      const result = await this.#action.fromOutside(ctx);
      if (!this.#isHeld || !this.#awaitsField()) return result;
    } catch (error) {
      if (!this.#isHeld) throw error;
      if (!this.#awaitsField()) {
        const showsForm =
          error instanceof ValidationError || (error instanceof HttpError && error.showForm);
        if (showsForm)
          request.body = await this.#reading(() => this.#reader.finish({ keepFiles: false }));
        throw error;
      }
    } finally {
      if (this.#isHeld && !this.#awaitsField()) this.#drop(ctx);
    }
    return (await this.#complete(ctx)) ?? this.#action.fromOutside(ctx);
  }

  /** For the step after all middleware. Undefined if the upload is whole already. */
  admit(ctx: RunningContext, proceed: () => unknown): Promise<unknown> | undefined {
    if (!this.#isHeld) return undefined;
    return this.#complete(ctx).then((answer) => {
      if (answer) return answer;
      const hasChanged = (asked: Asked, now: unknown) =>
        [...asked].some(
          ([name, then]) => name === ALL || !isDeepStrictEqual(memberOf(now, name), then),
        );
      const isStale =
        this.#isEdited ||
        hasChanged(this.#asked.input, ctx.input) ||
        hasChanged(this.#asked.body, ctx.exchange.request.body);
      return isStale ? this.#action.fromOutside(ctx) : proceed();
    });
  }

  async #complete(ctx: RunningContext): Promise<Response | undefined> {
    const { request, route } = ctx.exchange;
    try {
      request.body = await this.#reading(() => this.#reader.finish({ keepFiles: true }));
    } catch (error) {
      this.#drop(ctx);
      throw error;
    }
    this.#confirm(request.body as Fields);
    for (const hook of this.#waiting) {
      const answer = await hook();
      if (answer) return answer;
    }
    gatherInput(ctx, route!);
    return undefined;
  }

  async #reading(read: () => Promise<Fields>): Promise<Fields> {
    this.#isHeld = false;
    this.isReading = true;
    try {
      return await read();
    } finally {
      this.isReading = false;
      this.timer?.refresh();
    }
  }

  #drop({ exchange }: RunningContext): void {
    this.#isHeld = false;
    this.#reader.abandon();
    linger(exchange.request.raw);
  }

  /** Whether a refusal may be for the lack of a field that is still to come. */
  #awaitsField(): boolean {
    const { input, body } = this.#asked;
    const { fields, rest } = this.#action.input?.shape ?? {};
    const isMissing = (name: string | typeof ALL) =>
      name === ALL ||
      (memberOf(this.#reader.fields, name) === undefined &&
        (body.has(name) || !!rest || fields?.has(name) !== false));
    const isLacking = ([name, value]: [string | typeof ALL, unknown]) => !value && isMissing(name);
    return [...input].some(isLacking) || [...body].some(isLacking);
  }

  #watched(fields: Fields, asked: Asked): Fields {
    const noting =
      <Result>(read: (target: Fields, name: string | symbol) => Result) =>
      (target: Fields, name: string | symbol) => {
        if (this.#isHeld && typeof name === 'string' && !(name in Object.prototype))
          asked.set(name, target[name]);
        return read(target, name);
      };
    return new Proxy(fields, {
      get: noting(Reflect.get),
      has: noting(Reflect.has),
      getOwnPropertyDescriptor: noting(Reflect.getOwnPropertyDescriptor),
      set: (target, name, value) => (this.#isEdited = Reflect.set(target, name, value)),
      deleteProperty: (target, name) => (this.#isEdited = Reflect.deleteProperty(target, name)),
      ownKeys(target) {
        asked.set(ALL, undefined);
        return Reflect.ownKeys(target);
      },
    });
  }
}
