import { MaxiterError } from '@maxiter/core';
import { type HTMLElement, parse } from 'node-html-parser';

type Value = string | number | boolean | Blob | null | undefined;
/** A form's fields by name. A list sends its name several times. */
export type FormFields = Record<string, Value | readonly Value[]>;
type Entry = [name: string, value: string | Blob];

const words = (element: HTMLElement) => element.text.replaceAll(/\s+/g, ' ').trim();

export function entriesOf(fields: FormFields): Entry[] {
  return Object.entries(fields).flatMap(([name, values]) =>
    [values]
      .flat()
      .flatMap((value): Entry[] =>
        value === undefined || value === null
          ? []
          : [[name, value instanceof Blob ? value : String(value)]],
      ),
  );
}

export function bodyOf(entries: Entry[]): URLSearchParams | FormData {
  if (entries.every(([, value]) => typeof value === 'string'))
    return new URLSearchParams(entries as [string, string][]);
  const body = new FormData();
  for (const [name, value] of entries) body.append(name, value);
  return body;
}

/** What a browser would send on a click of that button, with these fields filled in. */
export function fillIn(page: string, label: string, fields: FormFields) {
  const buttons = parse(page).querySelectorAll('form button, form input[type=submit]');
  const labelOf = (button: HTMLElement) => words(button) || button.getAttribute('value');
  const button = buttons.find((each) => labelOf(each) === label);
  if (!button) throw missing(`The page has no button "${label}"`, buttons.map(labelOf));

  const form = button.closest('form')!;
  const controls = form.querySelectorAll('input[name], select[name], textarea[name]');
  const names = controls
    .map((control) => control.getAttribute('name')!)
    .filter((name) => !name.startsWith('_was.'));
  const unknown = Object.keys(fields).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw missing(`The form of "${label}" has no field "${unknown}"`, names);

  // `true` and `false` tick and clear a box, which then sends its own value or nothing.
  const given = { ...fields };
  for (const box of controls.filter((control) => control.getAttribute('type') === 'checkbox')) {
    const name = box.getAttribute('name')!;
    if (typeof fields[name] !== 'boolean') continue;
    if (fields[name]) box.setAttribute('checked', '');
    else box.removeAttribute('checked');
    delete given[name];
  }
  const kept = [...controls, button]
    .filter((control) => control.hasAttribute('name') && !control.closest('[disabled]'))
    .filter((control) => control === button || control.getAttribute('type') !== 'submit')
    .flatMap((control) =>
      valuesOf(control).map((value): Entry => [control.getAttribute('name')!, value]),
    )
    .filter(([name]) => !Object.hasOwn(given, name));
  return {
    method: form.getAttribute('method')?.toUpperCase() ?? 'GET',
    action: button.getAttribute('formaction') ?? form.getAttribute('action') ?? '',
    entries: [...kept, ...entriesOf(given)],
  };
}

function valuesOf(control: HTMLElement): string[] {
  if (control.tagName === 'TEXTAREA') return [control.text.replace(/^\r?\n/, '')];
  if (control.tagName === 'SELECT') {
    const chosen = control.querySelectorAll('option[selected]');
    const first = control.hasAttribute('multiple')
      ? []
      : control.querySelectorAll('option').slice(0, 1);
    return (chosen.length > 0 ? chosen : first).map(
      (option) => option.getAttribute('value') ?? words(option),
    );
  }
  const type = control.getAttribute('type');
  const value = control.getAttribute('value');
  if (type === 'checkbox' || type === 'radio')
    return control.hasAttribute('checked') ? [value ?? 'on'] : [];
  return type === 'file' ? [] : [value ?? ''];
}

const missing = (fault: string, known: unknown[]) =>
  new MaxiterError(
    'MX_TEST_FORM',
    `${fault}. It has: ${[...new Set(known)].join(', ') || 'none'}.`,
  );
