export declare class Owner {
  logger: Logger;
}
export declare const id: number, err: unknown, token: string, chatId: string;
export declare const other: { log(level: string, message: string, fields: object): void };
export declare const key: string, rawBody: string, headers: Record<string, string>;
