export { createReadStream } from 'node:fs';

export declare class Owner {
  client: HttpClient;
}
export declare const app: App, id: string, name: string, path: string, title: string;
export declare const json: { cents: number };
export const Profile = z.object({ followers: z.number() });
export const team = defineModule({ name: 'team', imports: [http] });
export const shop = defineModule({ name: 'shop', imports: [http] });
