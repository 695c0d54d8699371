export { Disk, type FileInfo, type SignedUrlOptions, type UrlOptions } from './disk.ts';
export type { Variant } from './images/variant.ts';
export { storage } from './module.ts';
export type { StoredFile, UploadRules } from './uploads/rules.ts';
export { resumable } from './uploads/resumable.ts';
