// Runs take the whole machine, so they go one at a time, in the order in which they were asked for.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { toErrorData } from '../contract/errors.ts';
import type { RunRecord } from '../contract/project.ts';
import { RESULT_FILE, type Progress } from '../contract/results.ts';
import type { ProgressLog } from '../project/progress-log.ts';
import type { Project } from '../project/project.ts';
import { readResult } from '../project/run-folder.ts';
import { TaskThread } from './task-thread.ts';

type Halt = 'stopped' | 'interrupted';

interface Entry {
  readonly project: Project;
  readonly run: string;
}

export interface Live {
  readonly log: ProgressLog;
  readonly progress: Progress | undefined;
}

interface Active extends Entry {
  readonly thread: TaskThread;
  ended?: Promise<void>;
  halt?: Halt;
  live?: Live;
}

/** A run that has not saved and ended by then is ended by force, and keeps its last checkpoint. */
const SAVE_MS = 1400;

function record({ project, run }: Entry, change: Partial<RunRecord>): Promise<void> {
  return project.note((manifest) => Object.assign(project.run(run, manifest), { error: undefined }, change));
}

export class RunQueue {
  readonly #onAdvance: (project: Project, run: string, live: Live) => void;
  #waiting: Entry[] = [];
  #active: Active | undefined;

  constructor(onAdvance: (project: Project, run: string, live: Live) => void) {
    this.#onAdvance = onAdvance;
  }

  has(project: Project, run?: string): boolean {
    return [...this.#waiting, this.#active].some(matching(project, run));
  }

  /** Undefined unless the run is under way. */
  live(project: Project, run: string): Live | undefined {
    return matching(project, run)(this.#active) ? this.#active?.live : undefined;
  }

  async add(project: Project, run: string): Promise<void> {
    if (this.has(project, run) || project.run(run).status === 'done') return;
    this.#waiting.push({ project, run });
    const recorded = record({ project, run }, { status: 'queued' });
    this.#next();
    await recorded;
  }

  /** One run, a project's, or all. */
  async halt(as: Halt, project?: Project, run?: string): Promise<void> {
    const matches = matching(project, run);
    const [active, waiting] = [this.#active, this.#waiting.filter(matches)];
    this.#waiting = this.#waiting.filter((entry) => !matches(entry));
    const recorded = waiting.map((entry) => record(entry, { status: as }));
    if (active && matches(active)) {
      active.halt ??= as;
      active.thread.tasks.stop().catch(() => undefined);
      await Promise.race([active.ended, setTimeout(SAVE_MS)]);
      await active.thread.end();
      await active.ended;
    }
    await Promise.all(recorded);
  }

  #next(): void {
    const entry = this.#active ? undefined : this.#waiting.shift();
    if (!entry) return;
    const active: Active = { ...entry, thread: new TaskThread() };
    this.#active = active;
    active.ended = this.#work(active).then((outcome) => {
      // Before the outcome is announced, so that an immediate resume is taken.
      this.#active = undefined;
      const recorded = record(active, outcome);
      this.#next();
      return recorded;
    });
  }

  async #work(active: Active): Promise<Partial<RunRecord>> {
    const { project, run, thread } = active;
    const folder = project.folderOf(run);
    thread.reports = { advanced: (log, progress) => this.#onAdvance(project, run, (active.live = { log, progress })) };
    try {
      await record(active, { status: 'running' });
      return { status: 'done', outputs: (await thread.tasks.run(folder)).outputs };
    } catch (error) {
      // It may have been ended just as it finished.
      const result = existsSync(join(folder, RESULT_FILE)) && (await readResult(folder).catch(() => undefined));
      if (result) return { status: 'done', outputs: result.outputs };
      const { message, advice } = toErrorData(error);
      return active.halt ? { status: active.halt } : { status: 'failed', error: { message, advice } };
    } finally {
      await thread.end();
    }
  }
}

function matching(project?: Project, run?: string): (entry: Entry | undefined) => boolean {
  return (entry) =>
    entry !== undefined && (project ?? entry.project) === entry.project && (run ?? entry.run) === entry.run;
}
