import { hash } from 'node:crypto';
import type { FormTarget } from './host.ts';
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
  readonly #target: FormTarget;
  readonly #values: object | undefined;
  readonly #id: string;
  readonly #later: (print: () => string) => Html;
  readonly #fields = new Map<string, { id: string; label: string }>();

  /** @internal */
  constructor(target: FormTarget, options: FormOptions, later: (print: () => string) => Html) {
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
    const schema = this.#target.describe(pathOf(field).join('.'));
    const {
      label = labelOf(field),
      options: choices,
      type = choices ? 'select' : (schema?.type ?? 'text'),
      hint,
      value: initial,
      ...more
    } = options;
    const name = pathOf(field).reduce((outer, key) => `${outer}[${key}]`);
    const value = this.value(field, initial);
    if (type === 'hidden') return new Html(hiddenInput(name, format(initial ?? value, type)));

    const id = toRaw(more.id ?? this.#idOf(field));
    this.#fields.set(pathOf(field).filter(Boolean).join('.'), { id, label });
    const errors = this.errors(field);
    const invalid = errors.length > 0;
    const described = [hint && `${id}-hint`, invalid && `${id}-error`].filter(Boolean).join(' ');
    const aria = { 'aria-invalid': invalid && 'true', 'aria-describedby': described || undefined };
    const required = type !== 'checkbox' && schema?.required;
    const multiple = schema?.list && (type === 'select' || type === 'file');
    const own = { id, name, required, multiple, ...aria, ...more };
    const notes =
      (hint ? `<p${attributes({ class: 'hint', id: `${id}-hint` })}>${escapeHtml(hint)}</p>` : '') +
      (invalid
        ? `<p${attributes({ class: 'error', id: `${id}-error` })}>${escapeHtml(errors.join(' '))}</p>`
        : '');
    const wrapper = attributes({ class: `field field-${type}${invalid ? ' invalid' : ''}` });
    const chosen = [value].flat().map((each) => format(each, type));

    if (choices && type !== 'select') {
      const boxes = listOf(choices).map((choice, index) => {
        const checked = chosen.includes(choice.value);
        const box = {
          type,
          ...own,
          id: index ? `${id}-${index}` : id,
          value: choice.value,
          checked,
        };
        return `<label><input${attributes(box)}> ${escapeHtml(choice.label)}</label>`;
      });
      const legend = `<legend>${escapeHtml(label)}</legend>`;
      return new Html(`<fieldset${wrapper}>${legend}${boxes.join('')}${notes}</fieldset>`);
    }
    const caption = `<label${attributes({ for: id })}>${escapeHtml(label)}</label>`;
    const control = controlOf(type, own, chosen, listOf(choices ?? []));
    const both = type === 'checkbox' ? control + caption : caption + control;
    return new Html(`<div${wrapper}>${both}${notes}</div>`);
  }

  #idOf(field: string): string {
    return [this.#id, ...pathOf(field)].join('-').replace(/\s/g, '_');
  }
}

function controlOf(
  type: string,
  own: { name: string; required?: unknown; multiple?: unknown },
  chosen: string[],
  choices: { value: string; label: string }[],
): string {
  const value = chosen.at(-1) ?? '';
  if (type === 'textarea') {
    // Browsers drop the first line break after the tag, so the text's own must be the second.
    return `<textarea${attributes(own)}>\n${escapeHtml(value)}</textarea>`;
  }
  if (type === 'select') {
    const options = choices.map(({ value, label }) => {
      const selected = chosen.includes(value);
      return `<option${attributes({ value, selected })}>${escapeHtml(label)}</option>`;
    });
    // Without a blank, the browser chooses the first option for the user.
    const settled = own.required && choices.some(({ value }) => chosen.includes(value));
    const blank = !own.multiple && !settled && !choices.some(({ value }) => value === '');
    return `<select${attributes(own)}>${blank ? '<option value=""></option>' : ''}${options.join('')}</select>`;
  }
  if (type === 'checkbox') {
    // Browsers send nothing for a cleared box; this says so even where the field is optional.
    const checked = ['true', 'on', '1', 'yes'].includes(value);
    const box = `<input${attributes({ type, ...own, value: 'true', checked })}>`;
    return hiddenInput(own.name, 'false') + box;
  }
  const withheld = type === 'password' || type === 'file';
  const step = type === 'number' && 'any';
  return `<input${attributes({ type, step, ...own, value: !withheld && value })}>`;
}

const hiddenInput = (name: string, value: string) =>
  `<input${attributes({ type: 'hidden', name, value })}>`;

const pathOf = (name: string) => name.replaceAll(']', '').split(/[.[]/);

function labelOf(field: string): string {
  const key = pathOf(field).findLast((part) => !/^\d*$/.test(part)) ?? field;
  const words = key.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[_-]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

function read(values: unknown, name: string): unknown {
  return pathOf(name).reduce<unknown>(
    (value, key) =>
      key === ''
        ? value
        : value && Object.hasOwn(value, key)
          ? Reflect.get(Object(value), key)
          : undefined,
    values,
  );
}

const DATE_LENGTHS: Record<string, number> = { month: 7, date: 10, 'datetime-local': 16 };

function format(value: unknown, type: string): string {
  const isInstant = typeof value === 'string' && /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value);
  if (isInstant) return value.slice(0, DATE_LENGTHS[type]);
  if (value instanceof Date) return value.toISOString().slice(0, DATE_LENGTHS[type]);
  return typeof value === 'object' && !(value instanceof Promise) ? '' : toRaw(value);
}

function listOf(choices: NonNullable<FieldOptions['options']>): { value: string; label: string }[] {
  const list: readonly Choice[] = Array.isArray(choices)
    ? choices
    : Object.entries(choices).map(([value, label]) => ({ value, label }));
  return list.map((choice) =>
    typeof choice === 'object'
      ? { value: String(choice.value), label: String(choice.label) }
      : { value: String(choice), label: String(choice) },
  );
}
