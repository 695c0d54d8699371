export declare class PhotoController {}
export declare const ctx: Context, id: number;
export const Id = z.object({ id: z.number() });
export const Post = z.object({ title: z.string() });
export const Query = z.object({ words: z.string() });
export const api = defineModule({ name: 'api' });
export declare class Owner {}
