export { detectLocale } from './detect-locale.ts';
export { i18n } from './module.ts';
export { Translator } from './translator.ts';
