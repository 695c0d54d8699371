/** Deleting expired links and tokens locks rows in another order than all else, so it can deadlock. */
export const AGAIN = { retries: 5 };
