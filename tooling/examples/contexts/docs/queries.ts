import type { ExpressionBuilder } from 'kysely';

interface Tables {
  products: {
    id: Generated<number>;
    name: string;
    stock: number;
    price: string;
    old_price: string;
    sale_ends: Date | null;
    details: { colour: string };
  };
  reviews: { product_id: number; stars: number; text: string };
}

export declare const db: Database<Tables>, words: string, id: number;
export declare const eb: ExpressionBuilder<Tables, 'products'>;
export declare const search: { add(product: object): Promise<void> };
