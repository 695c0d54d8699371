import { fake } from '../src/index.ts';

class Gateway {
  charge(cents: number): string {
    return `${cents}`;
  }
}

fake(Gateway, { charge: (cents) => cents.toFixed() });
// @ts-expect-error It gives a string.
fake(Gateway, { charge: () => 5 });
// @ts-expect-error There is no such member.
fake(Gateway, { chrage: () => '' });
