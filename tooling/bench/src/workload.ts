import type { Cores } from './cores.ts';

export interface Workload {
  /** What `--only` takes. */
  name: string;
  title: string;
  method: Method;
  /** The first is Maxiter, which each of the others is compared with. */
  contenders: readonly Contender[];
}

export interface Contender {
  name: string;
  /** A built script, from the benchmark's folder, and its arguments. */
  command: readonly [script: string, ...args: string[]];
  /** By metric, the ratio of Maxiter's figure to this one's that Maxiter must reach. */
  targets?: Readonly<Record<string, number>>;
}

/** A way to measure contenders. */
export interface Method {
  metrics: readonly Metric[];
  /** For each contender, one sample from each round. */
  measure(contenders: readonly Contender[], settings: Settings): Promise<Sample[][]>;
}

export interface Metric {
  key: string;
  heading: string;
  decimals: number;
  /** Without it the figure is shown but not compared. */
  better?: 'higher' | 'lower';
}

/** A figure for each metric's key. */
export type Sample = Readonly<Record<string, number>>;

export interface Settings {
  rounds: number;
  seconds: number;
  warmup: number;
  connections: number;
  cores: Cores | undefined;
  progress(text: string): void;
}

export interface Result {
  workload: Workload;
  samples: Sample[][];
}
