import Database from 'better-sqlite3';
import { better, defineQueue, defineWorker, JobStatus } from 'plainjob';
import { rateOf, tell } from '../../../dist/servers/announce.js';
import { JOB_COUNT } from '../../../dist/servers/content.js';

// Its default logger writes a line for each job. It sets WAL and synchronous = normal, as Maxiter does.
const logger = { error: console.error, warn() {}, info() {}, debug() {} };
const queue = defineQueue({ connection: better(new Database('plainjob.sqlite')), logger });

const added = await rateOf(JOB_COUNT, () => {
  for (let at = 0; at < JOB_COUNT; at++) queue.add('empty', {});
});

const { promise, resolve } = Promise.withResolvers<void>();
let runs = 0;
const onCompleted = () => void (++runs === JOB_COUNT && resolve());
const worker = defineWorker('empty', () => {}, { queue, logger, onCompleted });
const drained = await rateOf(JOB_COUNT, () => {
  void worker.start();
  return promise;
});
await worker.stop();
const completed = queue.countJobs({ status: JobStatus.Done });
queue.close();
tell({ added, drained, completed, count: JOB_COUNT });
