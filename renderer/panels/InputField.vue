<!-- Picks one of the project's datasets for a method's input, or gets one. -->
<script setup lang="ts">
import { LoaderCircle, Sparkles } from 'lucide-vue-next';
import { computed, ref, useId, watch } from 'vue';
import type { InputDeclaration } from '../../solver/contract/declarations.ts';
import type { DataRef, Draft } from '../../solver/contract/project.ts';
import type { Problem } from '../../solver/contract/views.ts';
import { runCommand } from '../actions/commands.ts';
import FormRow from '../forms/FormRow.vue';
import { choicesOf, inputTitle, keyOf, labelOf } from '../lib/data.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import { isActive } from '../stores/runs.ts';

const props = defineProps<{ name: string; input: InputDeclaration; problems: readonly Problem[]; recipe?: Draft }>();
const model = defineModel<DataRef | undefined>();
const [IMPORT, MAKE] = ['import', 'make'];
const project = useProject();
const id = useId();
const choices = computed(
  () =>
    new Map([...choicesOf(props.input.kind), ...(model.value ? [model.value] : [])].map((ref) => [keyOf(ref), ref])),
);
const making = ref('');
const maker = computed(() => project.run(making.value));

watch(maker, (run) => {
  const output = Object.keys(run?.outputs ?? {}).at(0);
  if (run && output) [model.value, making.value] = [{ run: run.id, output }, ''];
});

async function make(): Promise<void> {
  if (props.recipe) making.value = await solver.startRun({ project: project.folder, draft: props.recipe });
}

async function choose({ target }: Event): Promise<void> {
  const select = target as HTMLSelectElement;
  const wanted = select.value;
  if (wanted !== IMPORT && wanted !== MAKE) return void (model.value = choices.value.get(wanted));
  select.value = model.value ? keyOf(model.value) : '';
  if (wanted === MAKE) return make();
  const before = choices.value;
  await runCommand('import');
  model.value = [...choices.value].find(([key]) => !before.has(key))?.[1] ?? model.value;
}
</script>

<template>
  <FormRow
    :title="inputTitle(name, input)"
    :help="input.help"
    :control-id="id"
    :problems="recipe && !model ? [] : problems"
  >
    <select
      :id
      :value="model ? keyOf(model) : ''"
      :class="{ unset: !model }"
      :title="model && labelOf(model)"
      :aria-invalid="problems.length > 0"
      @change="choose"
    >
      <option v-if="input.optional || !model" value="">{{ input.optional ? 'none' : 'Choose…' }}</option>
      <option v-for="[key, choice] in choices" :key :value="key">{{ labelOf(choice) }}</option>
      <option v-if="recipe" :value="MAKE">Make one from the {{ Object.keys(recipe.inputs).join(' and ') }}</option>
      <option :value="IMPORT">Import…</option>
    </select>
    <button v-if="recipe && !model" class="wide" :disabled="maker && isActive(maker)" @click="make">
      <LoaderCircle v-if="maker && isActive(maker)" class="spin" /><Sparkles v-else />Make one from the
      {{ Object.keys(recipe.inputs).join(' and ') }}
    </button>
  </FormRow>
</template>

<style scoped>
.wide {
  grid-column: 1 / -1;
  margin: 3px 0;
  color: var(--accent);
}
</style>
