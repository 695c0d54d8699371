export { vi } from 'vitest';

export declare const app: App;
