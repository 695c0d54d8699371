import type * as OpenTelemetry from '@opentelemetry/api';
import type { Logger } from '@maxiter/logger';
import type { SpanOptions } from './tracer.ts';
import { until } from './until.ts';

type Attributes = NonNullable<SpanOptions['attributes']>;

/** What is measured. Keep its attributes to a few values each. */
export interface Metric {
  name: string;
  description?: string;
  /** Such as `{job}`. Durations are in seconds. */
  unit?: string;
}

/** Records OpenTelemetry metrics, if an SDK was registered before the app booted. */
export abstract class Meter {
  /** Check this on a hot path, to skip gathering attributes. */
  abstract readonly enabled: boolean;
  /** Runs work, and adds its duration to a histogram, with `error.type` if it fails. */
  abstract time<T>(metric: Metric, attributes: Attributes, work: () => T): T;
  /** Adds to a total. */
  abstract count(metric: Metric, amount: number, attributes?: Attributes): void;
  /** Has `read` asked for present amounts whenever metrics are collected, until the app closes. */
  abstract observe(
    metric: Metric,
    read: (report: (amount: number, attributes?: Attributes) => void) => unknown,
  ): void;
}

/** The SDK's own suit milliseconds. */
const BUCKETS = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120];

export class AppMeter extends Meter {
  readonly #logger: Logger;
  readonly #histograms = new Map<string, OpenTelemetry.Histogram>();
  readonly #counters = new Map<string, OpenTelemetry.Counter>();
  readonly #stops: (() => void)[] = [];
  #meter: OpenTelemetry.Meter | undefined;

  constructor(logger: Logger) {
    super();
    this.#logger = logger;
  }

  get enabled(): boolean {
    return this.#meter !== undefined;
  }

  /** As for spans: without an SDK, not even the API is loaded. */
  async load(): Promise<void> {
    if (!Reflect.get(globalThis, Symbol.for('opentelemetry.js.api.1'))?.metrics) return;
    this.#meter = (await import('@opentelemetry/api')).metrics.getMeter('maxiter');
  }

  time<T>(metric: Metric, attributes: Attributes, work: () => T): T {
    if (!this.#meter) return work();
    const startMs = performance.now();
    return until(work, (failure) =>
      this.since(startMs, metric, { ...attributes, 'error.type': failure }),
    );
  }

  since(startMs: number, { name, description }: Metric, attributes: Attributes): void {
    const options = { description, unit: 's', advice: { explicitBucketBoundaries: BUCKETS } };
    if (!this.#histograms.has(name))
      this.#histograms.set(name, this.#meter!.createHistogram(name, options));
    this.#histograms.get(name)!.record((performance.now() - startMs) / 1000, definedIn(attributes));
  }

  count({ name, ...options }: Metric, amount: number, attributes?: Attributes): void {
    if (!this.#meter) return;
    if (!this.#counters.has(name))
      this.#counters.set(name, this.#meter.createCounter(name, options));
    this.#counters.get(name)!.add(amount, definedIn(attributes));
  }

  observe({ name, ...options }: Metric, read: Parameters<Meter['observe']>[1]): void {
    if (!this.#meter) return;
    const instrument = this.#meter.createObservableUpDownCounter(name, options);
    const collect: OpenTelemetry.ObservableCallback = async (result) => {
      try {
        await read((amount, attributes) => result.observe(amount, definedIn(attributes)));
      } catch (err) {
        this.#logger.warn({ err }, `The metric ${name} could not be read`);
      }
    };
    instrument.addCallback(collect);
    this.#stops.push(() => instrument.removeCallback(collect));
  }

  close(): void {
    for (const stop of this.#stops.splice(0)) stop();
  }
}

const definedIn = (attributes: Attributes = {}) =>
  Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));
