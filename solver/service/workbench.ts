// What the solver process holds for all its windows: the open projects and the run queue.
import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { SolverEvents } from '../contract/protocol.ts';
import type { RunResult } from '../contract/results.ts';
import type { RunState } from '../contract/views.ts';
import { METHODS } from '../methods/catalogue.ts';
import { Home } from '../project/home.ts';
import type { LogReader } from '../project/locate.ts';
import { readProgressLog } from '../project/progress-log.ts';
import { Project } from '../project/project.ts';
import { RunQueue, type Live } from './run-queue.ts';
import { Lane } from './task-thread.ts';

export function runState(project: Project, run: string, { log, progress }: Live, finished?: RunResult): RunState {
  const { history, ...result } = finished ?? { history: log.history };
  const method = METHODS.find(({ id }) => id === project.run(run).draft.method);
  return {
    progress: progress ?? { fraction: log.fraction, label: log.label, remainingS: NaN },
    warnings: finished?.warnings ?? log.warnings,
    curves: (history.length > 0 && method?.convergence?.(history)) || [],
    snapshots: log.snapshots.map(({ iteration, label }) => ({ iteration, label })),
    result: finished && (result as RunState['result']),
  };
}

export class Workbench {
  readonly home: Home;
  readonly windows = new Set<SolverEvents>();
  readonly reader = new Lane();
  readonly queue = new RunQueue((project, run, live) => {
    const state = runState(project, run, live);
    for (const window of this.windows) window.runAdvanced(project.folder, run, state);
  });
  /** By their real path, so that no folder is open twice. */
  readonly #projects = new Map<string, Promise<Project>>();

  constructor(home: string) {
    this.home = new Home(home);
    this.home.emptyOldTrash().catch((error: unknown) => console.error(error));
  }

  /** Opens it if need be. */
  async project(path: string): Promise<Project> {
    const folder = await realpath(path).catch(() => resolve(path));
    let opened = this.#projects.get(folder);
    if (!opened) {
      opened = Project.open(folder).then((project) => {
        project.onChange = (manifest) => this.windows.forEach((window) => window.projectChanged(folder, manifest));
        return project;
      });
      this.#projects.set(folder, opened);
      opened.catch(() => this.#projects.delete(folder));
    }
    return opened;
  }

  logsOf(project: Project): LogReader {
    return async (run) => this.queue.live(project, run)?.log ?? readProgressLog(project.folderOf(run));
  }

  /** Stops its runs, and lets another Fathom open it. */
  async release(project: Project): Promise<void> {
    await this.queue.halt('stopped', project);
    await project.close();
    this.#projects.delete(project.folder);
  }

  async close(): Promise<void> {
    await this.queue.halt('interrupted');
    await Promise.allSettled([...this.#projects.values()].map(async (project) => (await project).close()));
    await this.home.read();
  }
}
