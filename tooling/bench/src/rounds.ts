import type { Sample, Settings } from './workload.ts';

/** Gives each entrant one turn a round. Every other round runs backwards, to even out drift. */
export async function alternate<Entrant>(
  entrants: readonly Entrant[],
  { rounds, progress }: Pick<Settings, 'rounds' | 'progress'>,
  turn: (entrant: Entrant) => Promise<Sample>,
): Promise<Sample[][]> {
  const records = entrants.map((entrant) => ({ entrant, samples: [] as Sample[] }));
  for (let round = 1; round <= rounds; round++) {
    progress(`round ${round} of ${rounds}`);
    for (const { entrant, samples } of round % 2 === 1 ? records : records.toReversed()) {
      samples.push(await turn(entrant));
    }
  }
  return records.map(({ samples }) => samples);
}
