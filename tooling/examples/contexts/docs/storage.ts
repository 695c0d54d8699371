export { expect } from 'vitest';

export declare class Owner {
  disk: Disk;
  films: { add(key: string, title?: string | null): Promise<void> };
}
export declare const app: App, csv: string, key: string, scan: File;
