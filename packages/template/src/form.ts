import { hash } from 'node:crypto';
import {
  type Controls,
  hiddenInput,
  isGroup,
  markupOf,
  type Option,
  sentBy,
} from './form-controls.ts';
import { asBrowserHolds, format, instantOf, pathOf, read } from './form-values.ts';
import type { DescribedForm } from './host.ts';
import { attributes, escapeHtml, Html, html, toRaw } from './html.ts';

/** The third argument of the view helper `form`. */
export interface FormOptions {
  /** What the fields hold until the user has sent something. */
  values?: object;
  /** Tells apart two forms of one page that go to the same URL, and starts their element ids. */
  id?: string;
}

type Choice = string | number | { value: string | number; label: string };

/** How a field looks. Any further entry becomes an attribute of its control. */
export interface FieldOptions {
  label?: string;
  /** An input type, `textarea` or `select`. By default it follows the action's schema. */
  type?: string;
  hint?: string;
  /** The value until the user has sent one. */
  value?: unknown;
  /** For `select`, `radio` and a group of checkboxes: a list, or labels by value. */
  options?: readonly Choice[] | Record<string, string>;
  [attribute: string]: unknown;
}

/** Prints a form for one action, with the values and messages of a refused try. */
export class Form {
  readonly #target: DescribedForm;
  readonly #values: object | undefined;
  readonly #id: string;
  readonly #later: (print: () => string) => Html;
  readonly #fields = new Map<string, { id: string; label: string }>();

  /** @internal */
  constructor(target: DescribedForm, options: FormOptions, later: (print: () => string) => Html) {
    this.#later = later;
    this.#target = target;
    this.#values = options.values;
    this.#id = options.id ?? `f${hash('sha1', target.method + target.url).slice(0, 6)}`;
  }

  /** The opening tag, with the hidden fields that the framework needs. */
  open(more: Record<string, unknown> = {}): Html {
    const { url, method, multipart, hidden } = this.#target;
    const enctype = multipart && method !== 'GET' && 'multipart/form-data';
    const tag = { action: url, method: method === 'GET' ? 'get' : 'post', enctype, ...more };
    // A browser replaces the query of a GET form's URL with the form's fields.
    const query = method === 'GET' ? new URLSearchParams(/\?[^#]*/.exec(url)?.[0]) : [];
    const fields = [...query, ...Object.entries(hidden)].map(([name, value]) =>
      hiddenInput(name, value),
    );
    return new Html(`<form${attributes(tag)}>${fields.join('')}`);
  }

  close(): Html {
    return new Html('</form>');
  }

  /** What the user sent for a field such as `title` or `address.city`, else its first value. */
  value(name: string, initial?: unknown): unknown {
    const { state } = this.#target;
    return state ? read(state.values, name) : (initial ?? read(this.#values, name));
  }

  /** The messages for a field and for the items within it. */
  errors(name: string): string[] {
    const key = pathOf(name).filter(Boolean).join('.');
    return Object.entries(this.#target.state?.errors ?? {})
      .filter(([field]) => field === key || field.startsWith(`${key}.`))
      .flatMap(([, messages]) => messages);
  }

  /** All messages as links to their fields, or nothing if there are none. */
  summary(heading = 'Please correct the following.'): Html {
    const errors = Object.entries(this.#target.state?.errors ?? {});
    if (errors.length === 0) return new Html('');
    // It stands above the fields, whose labels are not known yet.
    return this.#later(() => {
      const items = errors.flatMap(([name, messages]) => {
        const [, field] = [...this.#fields].find(([key]) => `${name}.`.startsWith(`${key}.`)) ?? [];
        const label = field?.label ?? labelOf(name);
        return messages
          .map((message) => (label ? `${label}: ${message}` : message))
          .map((text) =>
            field ? html`<li><a href="#${field.id}">${text}</a></li>` : html`<li>${text}</li>`,
          );
      });
      const tag = attributes({
        class: 'form-errors',
        role: 'alert',
        tabindex: -1,
        autofocus: true,
      });
      return `<div${tag}><p>${escapeHtml(heading)}</p><ul>${items.join('')}</ul></div>`;
    });
  }

  /** A label, a control, and its hint and messages, tied together for screen readers. */
  field(field: string, options: FieldOptions = {}): Html {
    const { label = labelOf(field), hint, value: given } = options;
    const { state } = this.#target;
    const schema = this.#target.describe(pathOf(field).join('.'), this.#values);
    const stored = read(this.#values, field);
    const value = given ?? (given === undefined || stored !== undefined ? stored : given);
    const initial = value === undefined ? schema?.initial : value;
    const controls = this.#controls(field, options, schema, initial);
    const { type, own } = controls;

    const textsOf = (held: unknown) => {
      const texts = [held ?? []].flat().map((each) => format(each, type));
      if (!controls.repeated || type === 'hidden') return texts;
      // A spare one to add an item in. In a query, it would be sent as an item.
      const filled = texts.filter(Boolean);
      return filled.length === 0 || this.#target.method !== 'GET' ? [...filled, ''] : filled;
    };
    // A browser has not sent what is disabled.
    const isTyped =
      state && !own.disabled && !(type === 'hidden' && given !== undefined && given !== null);
    const typed = isTyped ? read(state.values, field) : initial;
    const control =
      markupOf(controls, textsOf(typed), label) +
      this.#note(field, controls, value, textsOf(initial));
    if (type === 'hidden') return new Html(control);

    const { id } = own;
    this.#fields.set(pathOf(field).filter(Boolean).join('.'), { id, label });
    const errors = this.errors(field);
    const invalid = errors.length > 0;
    const notes =
      (hint ? `<p${attributes({ class: 'hint', id: `${id}-hint` })}>${escapeHtml(hint)}</p>` : '') +
      (invalid
        ? `<p${attributes({ class: 'error', id: `${id}-error` })}>${escapeHtml(errors.join(' '))}</p>`
        : '');
    const wrapper = attributes({ class: `field field-${type}${invalid ? ' invalid' : ''}` });
    if (isGroup(controls)) {
      const legend = `<legend>${escapeHtml(label)}</legend>`;
      return new Html(`<fieldset${wrapper}>${legend}${control}${notes}</fieldset>`);
    }
    const caption = `<label${attributes({ for: id })}>${escapeHtml(label)}</label>`;
    const both = type === 'checkbox' ? control + caption : caption + control;
    return new Html(`<div${wrapper}>${both}${notes}</div>`);
  }

  #controls(field: string, options: FieldOptions, schema: Described, initial: unknown): Controls {
    const { label: _, type: asked, hint, value, options: listed, ...more } = options;
    const offers =
      asked === undefined ||
      asked === 'select' ||
      (asked === 'radio' && value === undefined) ||
      (asked === 'checkbox' && schema?.list);
    const given = listed ?? (offers ? schema?.choices : undefined);
    const type = asked ?? (given ? 'select' : typeFor(schema?.type ?? 'text', [initial].flat()));
    const choices =
      type !== 'hidden' && given ? withPresent(listOf(given), initial, type) : undefined;

    const id = toRaw(more.id ?? this.#idOf(field));
    const invalid = this.errors(field).length > 0;
    const described = [hint && `${id}-hint`, invalid && `${id}-error`].filter(Boolean).join(' ');
    const own = {
      id,
      name: pathOf(field).reduce((outer, key) => `${outer}[${key}]`),
      required: type === 'checkbox' ? schema?.mustBeTicked : schema?.required,
      multiple: schema?.list && (type === 'select' || type === 'file'),
      ...definedIn(schema?.rules?.(type)),
      'aria-invalid': invalid && 'true',
      'aria-describedby': described || undefined,
      ...more,
    };
    const isList =
      schema?.list && (Array.isArray(initial) || type === 'hidden') && initial !== undefined;
    const repeated =
      Boolean(isList) && !choices && !/^(select|file|checkbox|radio|password)$/.test(type);
    return { type, own, repeated, choices: choices ?? (type === 'select' ? [] : undefined) };
  }

  /** Keeps the field's value where its control cannot, for as long as nobody changes it. */
  #note(field: string, controls: Controls, value: unknown, texts: string[]): string {
    const { type, own, choices } = controls;
    const isOpaque =
      /^(password|file|range|submit|button)$/.test(type) || (type === 'radio' && !choices);
    if (isOpaque || !own.name.startsWith(pathOf(field)[0]!)) return '';
    const note = this.#target.noteOn?.(pathOf(field).join('.'), {
      values: this.#values,
      value,
      shown: sentBy(controls, texts).map((text) => asBrowserHolds(text, type)),
      disabled: Boolean(own.disabled) && type !== 'hidden',
    });
    if (!note) return '';
    return hiddenInput(note.prefix + own.name.replace(/\[\]$/, ''), note.text, { form: own.form });
  }

  #idOf(field: string): string {
    return [this.#id, ...pathOf(field)].join('-').replace(/\s/g, '_');
  }
}

type Described = ReturnType<DescribedForm['describe']>;

/** The schema's type of control, unless that would hide a part of the value. */
function typeFor(type: string, values: unknown[]): string {
  const hasTime = (value: unknown) => instantOf(value)?.endsWith('T00:00:00.000Z') === false;
  if (type === 'date' && values.some((value) => value instanceof Date && hasTime(value)))
    return 'datetime-local';
  const hasLines = values.some((value) => typeof value === 'string' && /[\r\n]/.test(value));
  return type === 'text' && hasLines ? 'textarea' : type;
}

/** A stored value that is no longer offered stays until somebody takes it away. */
function withPresent(choices: Option[], initial: unknown, type: string): Option[] {
  const present = new Set([initial].flat().map((each) => format(each, type)));
  const others = [...present].filter(
    (text) => text && !choices.some(({ value }) => value === text),
  );
  return [...choices, ...listOf(others)];
}

const definedIn = (entries: object = {}) =>
  Object.fromEntries(Object.entries(entries).filter(([, value]) => value !== undefined));

function labelOf(field: string): string {
  const key = pathOf(field).findLast((part) => !/^\d*$/.test(part)) ?? field;
  const words = key.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[_-]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

function listOf(choices: NonNullable<FieldOptions['options']>): Option[] {
  const list: readonly Choice[] = Array.isArray(choices)
    ? choices
    : Object.entries(choices).map(([value, label]) => ({ value, label }));
  return list.map((choice) =>
    typeof choice === 'object'
      ? { value: String(choice.value), label: String(choice.label) }
      : { value: String(choice), label: String(choice) },
  );
}
