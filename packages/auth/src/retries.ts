/** A sweep locks rows by their time and all else by their id, so the two can deadlock. */
export const AGAIN = { retries: 10 };
