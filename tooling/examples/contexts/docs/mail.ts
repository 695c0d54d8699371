export declare class Owner {
  mailer: Mailer;
}
export declare const app: App, user: Account, invoice: { cents: number }, pdfBytes: Uint8Array;
