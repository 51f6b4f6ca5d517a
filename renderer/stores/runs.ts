// How far each run of the open project has come.
import { defineStore } from 'pinia';
import { computed, shallowReactive, watch } from 'vue';
import type { RunRecord } from '../../solver/contract/project.ts';
import type { RunState } from '../../solver/contract/views.ts';
import { openProject } from '../actions/projects.ts';
import { SolverLostError, listen, solver, useLink } from './link.ts';
import { useMessages } from './messages.ts';
import { useProject } from './project.ts';

export const isActive = ({ status }: RunRecord): boolean => status === 'queued' || status === 'running';
export const canResume = (run: RunRecord): boolean => !isActive(run) && run.status !== 'done';

export const useRuns = defineStore('runs', () => {
  const [project, link, messages] = [useProject(), useLink(), useMessages()];
  const states = shallowReactive(new Map<string, RunState>());
  const running = computed(() => project.runs.find(({ status }) => status === 'running'));
  /** The status for which each state was fetched. */
  const fetched = new Map<string, RunRecord['status']>();

  /** The selected run shows its own end. */
  function announce({ id, name, status, error }: RunRecord, { warnings }: RunState): void {
    if (project.selectedRun?.id === id) return;
    const { folder } = project;
    const action = { label: 'Show', run: () => openProject(folder, id) };
    if (status === 'failed')
      messages.show({ tone: 'error', text: `“${name}” failed.`, detail: error?.message, action });
    if (status === 'done')
      messages.show({
        tone: warnings.length > 0 ? 'warning' : 'done',
        text: `“${name}” is done.`,
        detail: warnings.join(' '),
        action,
      });
  }

  async function fetchState(run: RunRecord): Promise<void> {
    const { folder } = project;
    const before = fetched.get(run.id);
    fetched.set(run.id, run.status);
    try {
      const state = await solver.readRun({ project: folder, run: run.id });
      if (folder !== project.folder || fetched.get(run.id) !== run.status) return;
      states.set(run.id, state);
      if (before) announce(run, state);
    } catch (error) {
      if (!(error instanceof SolverLostError)) throw error;
    }
  }

  watch(
    () => [project.folder, link.epoch, project.runs] as const,
    ([folder, epoch, runs], before) => {
      if (folder !== before?.[0]) states.clear();
      if (folder !== before?.[0] || epoch !== before[1]) fetched.clear();
      for (const run of runs) if (fetched.get(run.id) !== run.status) void fetchState(run);
    },
    { immediate: true },
  );
  listen({ runAdvanced: (folder, run, state) => folder === project.folder && states.set(run, state) });

  return { states, running };
});
