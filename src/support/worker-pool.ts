import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import type { MaybePromise } from './maybe-async.js';
import { ownPath } from './own-manifest.js';

export interface PoolOptions<Task, Result> {
  /** Does a task on this thread. */
  run: (task: Task) => MaybePromise<Result>;
  /**
   * Left out where the work cannot cross to another thread. `script` calls `serveTasks()`; it is absolute, or a path
   * in `dist/`. `setup` is copied to each worker, as the tasks and results are.
   */
  worker?: { script: string; setup: unknown };
  /** Asked again after each result. A task that is no longer needed gives no result. */
  isNeeded?: (task: Task) => boolean;
  /** Use this many threads from the start, this one included. By default, workers start once they are worth it. */
  threads?: number;
}

interface Shared<Setup, Task> {
  setup: Setup;
  tasks: readonly Task[];
  /** 1 for each task that a thread has taken. Threads help themselves, as the main one is busy compiling too. */
  taken: Int32Array;
}

type Outcome<Result> = { result: Result } | { error: unknown };

/** About the milliseconds that a thread needs to load a compiler and warm it up. */
const startupTime = 1000;

/** Each starts cold and runs only for a while, so more would cost memory and gain little. */
const mostThreadsAhead = 4;

/**
 * Does the tasks on this thread and, when much work is left, on the other cores too. The results come in the order of
 * the tasks. A task whose worker throws or dies is done again here, so errors are those of a run without workers.
 */
export async function* runTasks<Task, Result>(
  tasks: readonly Task[],
  { run, worker, isNeeded, threads }: PoolOptions<Task, Result>,
): AsyncGenerator<[Task, Result]> {
  const taken = new Int32Array(new SharedArrayBuffer(tasks.length * 4));
  const outcomes = new Map<number, Outcome<Result>>();
  const workers: Worker[] = [];
  const times: number[] = [];
  let running = 0;
  let wake = (): void => {};

  function startWorkers(wanted: number): void {
    if (!worker || workers.length >= wanted) return;
    const shared: Shared<unknown, Task> = { setup: worker.setup, tasks, taken };
    try {
      while (workers.length < wanted) {
        const started = startWorker<Result>(
          worker.script,
          shared,
          (index, result) => (outcomes.set(index, { result }), wake()),
        );
        workers.push(started.on('exit', () => (running--, wake())));
        running++;
      }
    } catch {
      // The setup holds a function, or this process may start no threads.
      worker = undefined;
    }
  }

  async function runHere(index: number): Promise<void> {
    const start = performance.now();
    try {
      outcomes.set(index, { result: await run(tasks[index]) });
    } catch (error) {
      outcomes.set(index, { error });
    }
    times.push(performance.now() - start);
  }

  try {
    if (threads !== undefined) startWorkers(Math.min(threads, tasks.length) - 1);
    for (const [index, task] of tasks.entries()) {
      if (isNeeded?.(task) === false) continue;
      while (!outcomes.has(index)) {
        if (worker && threads === undefined) startWorkers(workersWorthStarting(times, taken));
        const next = takeNext(taken, index);
        if (next !== undefined || running === 0) await runHere(next ?? index);
        else await new Promise<void>((resolve) => (wake = resolve));
        // Lets the workers' results in.
        if (running > 0) await new Promise(setImmediate);
      }
      const outcome = outcomes.get(index)!;
      outcomes.delete(index);
      if ('error' in outcome) throw outcome.error;
      yield [task, outcome.result];
      if (!worker || !isNeeded) continue;
      for (let later = index + 1; later < tasks.length; later++) {
        if (taken[later] === 0 && !isNeeded(tasks[later])) Atomics.store(taken, later, 1);
      }
    }
  } finally {
    await Promise.all(workers.map((started) => started.terminate()));
  }
}

/**
 * Starts the tasks on the other cores, for a caller that has other work to do. Gives the function that stops them, and
 * that answers with the results which were ready by then.
 */
export function startTasks<Task, Result>(
  tasks: readonly Task[],
  { script, setup }: { script: string; setup: unknown },
  threads: number = Math.min(availableParallelism(), mostThreadsAhead),
): () => Promise<Map<Task, Result>> {
  const shared: Shared<unknown, Task> = {
    setup,
    tasks,
    taken: new Int32Array(new SharedArrayBuffer(tasks.length * 4)),
  };
  const results = new Map<Task, Result>();
  const workers: Worker[] = [];
  try {
    while (workers.length < Math.min(threads - 1, tasks.length))
      workers.push(startWorker<Result>(script, shared, (index, result) => results.set(tasks[index], result)));
  } catch {
    // The setup holds a function, or this process may start no threads.
  }
  return async () => {
    // A worker's messages are delivered before it is reported to have ended.
    await Promise.all(workers.map((started) => started.terminate()));
    return results;
  };
}

/** A worker that fails only ends. Its task is done again by whoever needs the result. */
function startWorker<Result>(
  script: string,
  shared: object,
  onResult: (index: number, result: Result) => void,
): Worker {
  return new Worker(ownPath(script), { workerData: shared })
    .on('message', ([index, result]: [number, Result]) => onResult(index, result))
    .on('error', () => {});
}

/** The body of a worker's script. `start` gets the setup, and gives what does a task. */
export async function serveTasks<Setup, Task, Result>(
  start: (setup: Setup) => MaybePromise<(task: Task) => MaybePromise<Result>>,
): Promise<void> {
  const { setup, tasks, taken } = workerData as Shared<Setup, Task>;
  const run = await start(setup);
  for (let index = takeNext(taken, 0); index !== undefined; index = takeNext(taken, index)) {
    parentPort!.postMessage([index, await run(tasks[index])]);
  }
}

function takeNext(taken: Int32Array, from: number): number | undefined {
  for (let index = from; index < taken.length; index++) {
    if (Atomics.compareExchange(taken, index, 0, 1) === 0) return index;
  }
  return undefined;
}

/** Judges the work that is left by the tasks done so far, of which the first also warmed the compiler up. */
function workersWorthStarting(times: number[], taken: Int32Array): number {
  const spent = times.reduce((sum, time) => sum + time, 0) - Math.min(times[0] ?? 0, startupTime);
  if (spent < startupTime / 4) return 0;
  const left = taken.reduce((count, isTaken) => count + 1 - isTaken, 0);
  const timeLeft = (spent / times.length) * left;
  return Math.min(availableParallelism(), left, Math.floor(timeLeft / startupTime)) - 1;
}
