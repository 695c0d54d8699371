const MAX_COUNT = 500;
const MAX_LENGTH = 2 ** 20;

/** Splits jobs into batches that stay within every server's limits on one statement. */
export function* batchesOf<Job extends { payload: string }>(jobs: Job[]): Generator<Job[]> {
  let batch: Job[] = [];
  let length = 0;
  for (const job of jobs) {
    length += job.payload.length;
    if (batch.length === MAX_COUNT || (batch.length > 0 && length > MAX_LENGTH)) {
      yield batch;
      batch = [];
      length = job.payload.length;
    }
    batch.push(job);
  }
  if (batch.length > 0) yield batch;
}
