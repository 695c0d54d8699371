import { currentContext, ValidationError } from '@maxiter/core';
import { extension as extensionOf } from 'mime-types';
import { type Content, sizeText } from '../content.ts';
import { BINARY, isActive, typeOf } from '../media-types.ts';
import type { Rules } from './rules.ts';

/** A file that a client has sent, before it is checked. */
export interface Arrival {
  /** To tell its type by. */
  blob: Blob;
  content(): Content;
  name: string;
  size: number;
  /** The input's field that a refusal belongs to. */
  field: string;
}

interface Kind {
  type: string;
  extension: string;
}

const SAMPLE_BYTES = 65_536;
/** Text has no signature, so the client's extension may choose among these. */
const TEXT_TYPES = ['text/csv', 'text/tab-separated-values', 'text/markdown', 'application/json'];
const SIGNED_TEXT = /^(text\/|application\/(pdf|rtf)$)/;

export function nameOf(given: string | null | undefined): string {
  const last = given?.split(/[/\\]/).at(-1) ?? '';
  const clean = last.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '').trim();
  // Cut first, since normalizing is slow on a long run of accents.
  return clean.slice(-1024).normalize('NFC').slice(-255).toWellFormed() || 'file';
}

function fieldOf(file: Blob, value: unknown, depth = 0): string[] | undefined {
  if (value === file) return [];
  if (typeof value !== 'object' || !value || value instanceof Blob || depth > 4) return undefined;
  for (const [name, inner] of Object.entries(value)) {
    const path = fieldOf(file, inner, depth + 1);
    if (path) return Array.isArray(value) && path.length === 0 ? path : [name, ...path];
  }
  return undefined;
}

export function arrivalOf(file: Blob): Arrival {
  if (!(file instanceof Blob)) throw new TypeError('An upload must be a File or a Blob.');
  return {
    blob: file,
    content: () => file,
    name: nameOf(file instanceof File ? file.name : ''),
    size: file.size,
    field: fieldOf(file, currentContext()?.input)?.join('.') ?? '',
  };
}

export const refusal = ({ field }: Arrival, message: string): ValidationError =>
  new ValidationError({ [field]: [message] });

/** Takes UTF-16 by its mark or its zeros, and any 8-bit encoding, as editors and spreadsheets save. */
function isText(sample: Buffer): boolean {
  // oxlint-disable-next-line no-control-regex
  const plain = (text: string) => !/[\x00-\x08\x0e-\x19\x1c-\x1f]/.test(text);
  if (plain(sample.toString('latin1'))) return true;
  return ['utf-16le', 'utf-16be'].some((encoding) => {
    const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(sample, { stream: true });
    return plain(text) && /^(\ufeff|[\t-~]{4})/.test(text) && !text.includes('\ufffd');
  });
}

/** What the file can pass for, the most exact first. */
async function kindsOf({ blob, name }: Arrival): Promise<Kind[]> {
  const { fileTypeFromBlob } = await import('file-type');
  const found = await fileTypeFromBlob(blob);
  if (found?.ext === 'apng') return [{ type: 'image/png', extension: 'png' }];
  const signed = found && { type: found.mime.replace(/;.*/, ''), extension: found.ext };
  const harmless = signed && !isActive(signed.type) ? [signed] : [];
  if (!isText(Buffer.from(await blob.slice(0, SAMPLE_BYTES).arrayBuffer()))) {
    return harmless.length > 0 ? harmless : [{ type: BINARY, extension: 'bin' }];
  }
  // Text that begins like a binary format, as "BMW,…" begins like a bitmap, is still text.
  const named = [typeOf(name)].filter((type) => TEXT_TYPES.includes(type));
  return [
    ...harmless.filter(({ type }) => SIGNED_TEXT.test(type)),
    ...[...named, 'text/plain'].map((type) => ({ type, extension: extensionOf(type) || 'txt' })),
  ];
}

/** A format may be known under two types, as `audio/x-m4a` is also `audio/mp4`. */
function allows(rule: string, { type, extension }: Kind): boolean {
  if (rule === '*/*' || (rule.endsWith('/*') && type.startsWith(rule.slice(0, -1)))) return true;
  return rule === type || rule === typeOf(`.${extension}`) || extensionOf(rule) === extension;
}

const labelOf = (rule: string) =>
  rule.endsWith('/*') ? rule.slice(0, -2) : (extensionOf(rule) || rule).toUpperCase();

export async function checkUpload(arrival: Arrival, { types, maxBytes }: Rules): Promise<Kind> {
  if (arrival.size === 0) throw refusal(arrival, 'The file is empty');
  if (arrival.size > maxBytes) {
    throw refusal(arrival, `The file is larger than ${sizeText(maxBytes)}`);
  }
  const kinds = await kindsOf(arrival);
  const kind = kinds.find((each) => types.some((rule) => allows(rule, each)));
  if (kind) return kind;
  const wanted = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(types.map(labelOf));
  const found =
    kinds[0]!.type === BINARY ? 'of an unknown type' : kinds[0]!.extension.toUpperCase();
  throw refusal(arrival, `The file must be ${wanted}, but its content is ${found}`);
}
