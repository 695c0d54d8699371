import type { Context } from '@maxiter/router';
import type { Report, Scope } from '@maxiter/router/internal';
import type { Binding } from './injection/binding.ts';
import type { Class } from './injection/providers.ts';
import type { TreeNode } from './modules/tree-node.ts';
import type { Runner } from './runner.ts';

declare const payloadType: unique symbol;

/** A kind of event, with the type of its payload. */
export interface EventType<Payload> {
  readonly name: string;
  readonly [payloadType]?: (payload: Payload) => Payload;
}

/** Defines an event. Export it, so that importers can listen. */
export function defineEvent<Payload = void>(name: string): EventType<Payload> {
  return { name };
}

/** Publishes events as the instance that injects it. */
export abstract class Events {
  /**
   * Runs each listener in reach, one after another, within the running request. All of them run
   * even if one throws; then this rejects.
   */
  abstract emit<Payload>(
    event: EventType<Payload>,
    ...payload: Payload extends void ? [] : [NoInfer<Payload>]
  ): Promise<void>;
}

const LISTENS = 'maxiter:listens';
type Listens = { event: EventType<unknown>; method: string }[];
type Listener<Payload> = (payload: Payload, ctx: Context, source: string) => unknown;

/** Marks a method of a class in `listeners`. `source` is the full name of the instance that emitted. */
export function on<Payload>(event: EventType<Payload>) {
  return <Method extends Listener<Payload>>(
    target: object,
    method: string,
    _descriptor: TypedPropertyDescriptor<Method>,
  ): void => {
    const inherited: Listens = Reflect.getMetadata(LISTENS, target) ?? [];
    const others = inherited.filter((each) => each.event !== event || each.method !== method);
    Reflect.defineMetadata(LISTENS, [...others, { event, method }], target);
  };
}

interface Subscription {
  scope: Scope;
  name: string;
  binding: Binding;
  method: string;
}

/** Who hears what from whom, settled at boot. */
export class EventBus {
  readonly #runner: Runner;
  readonly #bySource = new Map<TreeNode, Map<unknown, Subscription[]>>();

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  subscribe(node: TreeNode, scope: Scope, type: Class, binding: Binding, report: Report): void {
    const listens: Listens = Reflect.getMetadata(LISTENS, type.prototype) ?? [];
    if (listens.length === 0 || listens.some(({ event }) => typeof event?.name !== 'string')) {
      report(
        'MX_LISTENER_INVALID',
        `The listener ${type.name} of "${node.name}" ${listens.length ? 'listens to something that is no event' : 'listens to nothing'}.`,
        'Mark a method with @on(event), where the event comes from defineEvent(). If it is undefined, look for an import cycle.',
      );
    }
    for (const source of [node, ...node.reachable]) {
      const byEvent = this.#bySource.get(source) ?? new Map<unknown, Subscription[]>();
      this.#bySource.set(source, byEvent);
      for (const { event, method } of listens) {
        const name = `${node.name}:${type.name}.${method}`;
        byEvent.set(event, [...(byEvent.get(event) ?? []), { scope, name, binding, method }]);
      }
    }
  }

  eventsOf(source: TreeNode): Events {
    const emit = async (event: { name: string }, payload?: unknown) => {
      const failures: unknown[] = [];
      for (const { scope, name, binding, method } of this.#bySource.get(source)?.get(event) ?? []) {
        try {
          await this.#runner.inside(scope, name, (ctx) =>
            (binding.get(ctx) as Record<string, Listener<unknown>>)[method]!(
              payload,
              ctx,
              source.name,
            ),
          );
        } catch (error) {
          failures.push(error);
        }
      }
      if (failures.length === 1) throw failures[0];
      if (failures.length > 1)
        throw new AggregateError(failures, `Listeners of "${event.name}" failed.`);
    };
    return { emit };
  }
}
