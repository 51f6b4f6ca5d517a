// The run that is being set up, and what the solver makes of it.
import { defineStore } from 'pinia';
import { computed, shallowRef, watch, watchEffect } from 'vue';
import type { Assessment } from '../../solver/contract/views.ts';
import { likelyInput } from '../actions/runs.ts';
import { requestFor } from '../lib/data.ts';
import { useLatest } from '../lib/latest.ts';
import { useHome } from './home.ts';
import { listen, solver } from './link.ts';
import { useProject } from './project.ts';

const TYPING_MS = 300;

export const useDraft = defineStore('draft', () => {
  const [project, home] = [useProject(), useHome()];
  const method = computed(() =>
    project.selection?.kind === 'draft' ? home.method(project.selection.method) : undefined,
  );
  const draft = computed(() => method.value && project.workspace.drafts[method.value.id]);
  const assessment = shallowRef<Assessment>();
  let ticket = 0;

  // A required input takes the likeliest dataset as soon as there is one.
  watchEffect(() => {
    const inputs = draft.value?.inputs ?? {};
    for (const [name, { kind, optional }] of Object.entries(method.value?.inputs ?? {})) {
      if (name in inputs && !project.ownerOf(inputs[name])) delete inputs[name];
      const likely = !optional && !(name in inputs) && likelyInput(kind);
      if (likely) inputs[name] = likely;
    }
  });

  const answer = useLatest(
    () =>
      draft.value && {
        project: project.folder,
        draft: { ...draft.value, name: undefined },
        versions: Object.values(draft.value.inputs).map(requestFor),
      },
    (question) => solver.assessDraft({ project: question.project, draft: question.draft, ticket: ++ticket }),
    TYPING_MS,
  );
  watch(
    () => [answer.value, answer.problem] as const,
    ([value, problem]) =>
      (assessment.value = problem ? { problems: [problem], warnings: [], derived: {}, figures: [] } : value),
  );
  watch(
    () => method.value?.id,
    () => (assessment.value = undefined),
  );
  listen({
    draftPlanned(answered, planned) {
      // The last trial's figures stay until the new ones come.
      if (answered === ticket && answer.busy)
        assessment.value = { ...planned, figures: assessment.value?.figures ?? [] };
    },
  });

  return { method, draft, assessment, busy: computed(() => answer.busy) };
});
