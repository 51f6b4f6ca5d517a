// The open project. The solver owns its manifest; the workspace is changed here, and saved as it changes.
import { useEventListener } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type {
  DataRef,
  DatasetRecord,
  Manifest,
  RunRecord,
  Selection,
  Workspace,
} from '../../solver/contract/project.ts';
import { SolverLostError, listen, solver } from './link.ts';

const SAVE_DELAY_MS = 300;

const emptyWorkspace = (): Workspace => ({ drafts: {}, compared: [], displays: {} });

export const useProject = defineStore('project', () => {
  /** Empty while none is open. */
  const folder = ref('');
  const manifest = shallowRef<Manifest>();
  const workspace = ref(emptyWorkspace());
  const datasets = computed(() => manifest.value?.datasets.filter(({ deleted }) => !deleted) ?? []);
  const runs = computed(() => manifest.value?.runs.filter(({ deleted }) => !deleted) ?? []);
  let saved = '';
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Deleted ones too, for as long as they are kept. */
  const dataset = (id: string): DatasetRecord | undefined => manifest.value?.datasets.find((item) => item.id === id);
  const run = (id: string): RunRecord | undefined => manifest.value?.runs.find((item) => item.id === id);
  const ownerOf = (data: DataRef): DatasetRecord | RunRecord | undefined =>
    'dataset' in data ? dataset(data.dataset) : run(data.run);

  /** The dataset or the run that is selected, or that the selected output is of. */
  const selectedItem = computed(() => {
    const { selection } = workspace.value;
    const item =
      selection?.kind === 'run' ? run(selection.run) : selection?.kind === 'data' ? ownerOf(selection.ref) : undefined;
    return item?.deleted ? undefined : item;
  });
  const selectedRun = computed(() => run(selectedItem.value?.id ?? ''));
  const selection = computed(() => {
    const { selection: wanted } = workspace.value;
    return (wanted?.kind === 'run' || wanted?.kind === 'data') && !selectedItem.value ? undefined : wanted;
  });

  async function save(): Promise<void> {
    clearTimeout(timer);
    const text = JSON.stringify(workspace.value);
    if (!folder.value || text === saved) return;
    try {
      await solver.saveWorkspace({ project: folder.value, workspace: workspace.value });
      saved = text;
    } catch (error) {
      // It is saved once the link is back.
      if (!(error instanceof SolverLostError)) throw error;
    }
  }

  /** Opening the project that is open only fetches its manifest again. */
  async function open(path: string): Promise<void> {
    await save();
    const opened = await solver.openProject({ project: path });
    const previous = folder.value;
    if (opened.folder !== previous) {
      workspace.value = opened.workspace;
      saved = JSON.stringify(opened.workspace);
    }
    [folder.value, manifest.value] = [opened.folder, opened.manifest];
    if (previous && previous !== opened.folder) await solver.closeProject({ project: previous });
  }

  /** Without a word to the solver. */
  function forget(): void {
    [folder.value, manifest.value, workspace.value] = ['', undefined, emptyWorkspace()];
  }

  function select(wanted: Selection | undefined): void {
    workspace.value.selection = wanted;
  }

  listen({ projectChanged: (changed, fresh) => changed === folder.value && (manifest.value = fresh) });
  watch(
    workspace,
    () => {
      clearTimeout(timer);
      timer = setTimeout(() => void save(), SAVE_DELAY_MS);
    },
    { deep: true },
  );
  useEventListener('beforeunload', () => void save());

  return {
    folder,
    manifest,
    workspace,
    datasets,
    runs,
    selection,
    selectedItem,
    selectedRun,
    dataset,
    run,
    ownerOf,
    open,
    forget,
    save,
    select,
  };
});
