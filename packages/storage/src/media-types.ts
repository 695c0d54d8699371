import { lookup } from 'mime-types';

export const BINARY = 'application/octet-stream';

const ACTIVE = /html|[/+]xml$|[/+]xslt?$|script$|\/css$|wasm|\/node$|flash|^(multipart|message)\//;
const SHOWN = /^(image|audio|video)\/|^application\/pdf$|^text\/plain$/;

/** The type that a key's extension stands for. */
export const typeOf = (path: string): string => (path.includes('.') && lookup(path)) || BINARY;

/** Whether a browser would run it, as a page or as part of one. */
export const isActive = (type: string): boolean => ACTIVE.test(type);

/** The types that sharp is given. SVG is left out, since it can name other files. */
export const IMAGE_TYPES = ['jpeg', 'png', 'gif', 'webp', 'avif', 'tiff'].map((f) => `image/${f}`);

/** How a file leaves: never as a type that runs, and shown in the browser only if that is harmless. */
export function servedAs(path: string): { type: string; inline: boolean } {
  const type = typeOf(path);
  if (isActive(type)) return { type: BINARY, inline: false };
  return {
    type: type === 'text/plain' ? `${type}; charset=utf-8` : type,
    inline: SHOWN.test(type),
  };
}
