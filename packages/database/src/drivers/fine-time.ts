// A table that another program made may keep microseconds, which a Date cannot. A cursor that lost
// them would skip or repeat rows.

const fractions = new WeakMap<Date, string>();

/** Remembers the fraction of the text that a Date was read from, if it is finer than the Date. */
export function keepFraction<Parsed>(date: Parsed, text: string): Parsed {
  const fraction = text.length > 23 ? /\.\d{3}0*[1-9]\d*/.exec(text)?.[0] : undefined;
  if (fraction && date instanceof Date) fractions.set(date, fraction);
  return date;
}

export const fractionOf = (date: Date) => fractions.get(date);

/** A Date that goes to the database with the fraction that it once had there. */
export class FineDate extends Date {
  readonly #fraction: string;

  constructor(time: number, fraction: string) {
    super(time);
    this.#fraction = fraction;
  }

  /** As a column of milliseconds takes it. */
  rounded(): Date {
    return new Date(this.getTime() + Number(this.#fraction[4]! >= '5'));
  }

  override toISOString(): string {
    return super.toISOString().replace(/\.\d+/, this.#fraction);
  }
}
