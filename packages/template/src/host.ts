import type { Head } from './head.ts';
import type { ViewSet } from './view-set.ts';

/** The third argument of `embed`. */
export interface EmbedOptions {
  /** Milliseconds after which the sub-request is aborted. */
  timeout?: number;
  /** Text to print if it fails. Without one, the page fails. */
  fallback?: string;
  /** Handed to the cache, if the app has one. */
  cache?: unknown;
}

/** What a refused form sent, and what was wrong with it. */
export interface FormState {
  values: Record<string, unknown>;
  errors: Record<string, string[]>;
}

/** Where a form is sent, and what came of the last try. */
export interface FormTarget {
  url: string;
  method: string;
  /** Whether the action takes a file. */
  multipart: boolean;
  /** Fields that must travel with the form. */
  hidden: Record<string, string>;
  state: FormState | undefined;
  /** What the action's schema says of a field. */
  describe(field: string): { required: boolean; list?: boolean; type?: string } | undefined;
}

/** @internal What core's forms know besides. */
export interface DescribedForm extends FormTarget {
  describe(
    field: string,
    values?: object,
  ):
    | (ReturnType<FormTarget['describe']> & {
        choices?: string[];
        /** How many items a list needs. */
        least?: number;
        mustBeTicked?: boolean;
        initial?: unknown;
        takes?(text: string): boolean;
        /** The attributes by which a control of this type keeps the schema's rules. */
        rules?(type: string): object;
      })
    | undefined;
  noteOn?(
    field: string,
    printed: { values: object | undefined; value: unknown; shown: string[]; disabled: boolean },
  ): { prefix: string; text: string } | undefined;
}

/**
 * What views need from the program around them. Each member is optional, and a view that calls
 * for a missing one fails. `owner` is that of the folder that the calling view came from.
 */
export interface Host<Owner = unknown> {
  /** What views see as `ctx`. */
  readonly context?: unknown;
  /** Shared by a page and its fragments. */
  readonly head?: Head;
  /** Whether a page around this render prints the head. */
  readonly isFragment?: boolean;
  /** Sorts this render among the page's others, by source order. */
  position?(): number[];
  nonce?(): string;
  locale?(): string | undefined;
  /** The path that the app is served under. */
  basePath?(): string;
  /** Gives markup. While recording, it may promise an object instead, which is left as a gap. */
  embed?(
    owner: Owner,
    name: string,
    input?: object,
    options?: EmbedOptions,
  ): string | Promise<string | object>;
  url?(owner: Owner, name: string, params?: object, options?: object): string;
  form?(owner: Owner, name: string, params?: object, id?: string): FormTarget;
  /** The views that `instance:` stands for in a name. */
  views?(owner: Owner, instance: string): ViewSet<Owner>;
}
