export { Assets, type AssetFile } from './assets.ts';
export type { FieldOptions, Form, FormOptions } from './form.ts';
export type { EmbedOptions, FormState, FormTarget, Host } from './host.ts';
export { Html, html } from './html.ts';
export { ViewError } from './view-error.ts';
export { ViewSet, type ViewFolder, type ViewSetOptions } from './view-set.ts';
