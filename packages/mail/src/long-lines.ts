// RFC 5322 allows a line 998 bytes, which must also hold the header's name and any spaces before.
const LONG_WORD = /\S{880}(?=\S)/g;
const LONG_GAP = / {38,}/g;
const MAX_NAME_LENGTH = 255;

/** nodemailer folds a header only at its spaces, and encodes it only if it is not ASCII. */
export function foldable(name: string, value: string): string {
  const broken = value.replace(LONG_GAP, ' ').replace(LONG_WORD, '$& ');
  if (broken === value || /[^ -~]/.test(value)) return value;
  // RFC 2369's URLs cannot be encoded, but their readers skip white space between the brackets.
  if (/^list-/i.test(name)) return broken;
  return value
    .match(/.{1,39}/g)!
    .map((part) => `=?UTF-8?B?${Buffer.from(part).toString('base64')}?=`)
    .join(' ');
}

/** Keeps the extension. No file system would take a longer name. */
export function shortName(filename: string): string {
  if (filename.length <= MAX_NAME_LENGTH) return filename;
  const extension = /\.\w{1,16}$/.exec(filename)?.[0] ?? '';
  return filename.slice(0, MAX_NAME_LENGTH - extension.length).replace(/\p{Cs}$/u, '') + extension;
}
