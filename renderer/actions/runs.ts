// Setting runs up, and starting and stopping them.
import type { MethodDescription } from '../../solver/contract/declarations.ts';
import type { InputKind } from '../../solver/contract/import-options.ts';
import type { DataRef, Draft, RunRecord } from '../../solver/contract/project.ts';
import { combinations } from '../../solver/contract/combinations.ts';
import { formatValue } from '../forms/schema.ts';
import { choicesOf, inputTitle, kindOf, labelOf } from '../lib/data.ts';
import { useDialogs } from '../stores/dialogs.ts';
import { useHome } from '../stores/home.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';

/** The newest that is neither a restored result nor named as a truth; failing that, the newest. */
export function likelyInput(kind: InputKind): DataRef | undefined {
  const [project, home] = [useProject(), useHome()];
  const madeAt = (ref: DataRef): string => project.ownerOf(ref)?.createdAt ?? '';
  const newestFirst = choicesOf(kind).sort((a, b) => madeAt(b).localeCompare(madeAt(a)));
  const isLikely = (ref: DataRef): boolean =>
    'dataset' in ref
      ? !/(^|[^a-z])tru(e|th)/i.test(project.ownerOf(ref)?.name ?? '')
      : kind !== 'image' && !home.method(project.run(ref.run)?.draft.method)?.iterates;
  return newestFirst.find(isLikely) ?? newestFirst.at(0);
}

export function editDraft(draft: Draft): void {
  const project = useProject();
  project.workspace.drafts[draft.method] = JSON.parse(JSON.stringify(draft)) as Draft;
  project.select({ kind: 'draft', method: draft.method });
}

/** The method's form as it was left. */
export function setUpRun(method: string, inputs: Draft['inputs'] = {}): void {
  const draft = useProject().workspace.drafts[method] ?? { method, inputs: {}, params: {} };
  editDraft({ ...draft, inputs: { ...draft.inputs, ...inputs } });
}

export interface Use {
  readonly method: MethodDescription;
  readonly input: string;
}

/** The methods that take it, each with its first input of that kind. */
export function usesOf(ref: DataRef): Use[] {
  const kind = kindOf(ref);
  return useHome().methods.flatMap((method) => {
    const input = Object.keys(method.inputs).find((name) => method.inputs[name].kind === kind);
    return input === undefined ? [] : [{ method, input }];
  });
}

export async function startRun(draft: Draft): Promise<void> {
  const project = useProject();
  project.select({ kind: 'run', run: await solver.startRun({ project: project.folder, draft }) });
  draft.name = undefined;
}

/** Queues a run for each combination of some settings' values, or for each of some datasets, and compares them. None is queued if a value is refused. */
export async function sweepRun(draft: Draft, method: MethodDescription): Promise<void> {
  const project = useProject();
  const sweep = await useDialogs().ask('sweep', { method, draft });
  if (!sweep) return;
  const named = (part: string): string => `${draft.name ? `${draft.name.slice(0, 90)}, ` : ''}${part.slice(0, 90)}`;
  const drafts =
    'varied' in sweep
      ? combinations(sweep.varied.map(({ values }) => values)).map((values) => ({
          ...draft,
          name: named(
            sweep.varied.map(({ field }, at) => `${field.title} ${formatValue(values[at], {}, field.unit)}`).join(', '),
          ),
          params: {
            ...draft.params,
            ...Object.fromEntries(sweep.varied.map(({ field }, at) => [field.key, values[at]])),
          },
        }))
      : sweep.datasets.map((data) => ({
          ...draft,
          name: named(labelOf(data)),
          inputs: { ...draft.inputs, [sweep.input]: data },
        }));
  project.workspace.compared = await solver.startRuns({ project: project.folder, drafts });
  project.select({ kind: 'comparison' });
}

/** The run that would make an input from the draft's other inputs, if its method names one and they are there. */
export function recipeFor(draft: Draft, name: string): Draft | undefined {
  const home = useHome();
  const input = home.method(draft.method)?.inputs[name];
  const maker = home.method(input?.madeBy);
  const shared = Object.entries(draft.inputs).filter(([other]) => maker && other in maker.inputs);
  return maker && shared.length > 0
    ? { method: maker.id, name: inputTitle(name, input), inputs: Object.fromEntries(shared), params: {} }
    : undefined;
}

export async function branchRun({ id }: RunRecord, iteration: number): Promise<void> {
  editDraft(await solver.draftBranch({ project: useProject().folder, run: id, iteration }));
}

export const stopRun = ({ id }: RunRecord): Promise<void> => solver.stopRun({ project: useProject().folder, run: id });
export const resumeRun = ({ id }: RunRecord): Promise<void> =>
  solver.resumeRun({ project: useProject().folder, run: id });

export function compareRuns(): void {
  const project = useProject();
  const done = project.runs.filter(({ status }) => status === 'done');
  const kept = project.workspace.compared.filter((id) => done.some((run) => run.id === id));
  const alike = done.filter(({ draft }) => draft.method === done.at(-1)?.draft.method);
  project.workspace.compared = kept.length > 1 ? kept : (alike.length > 1 ? alike : done).slice(-4).map(({ id }) => id);
  project.select({ kind: 'comparison' });
}
