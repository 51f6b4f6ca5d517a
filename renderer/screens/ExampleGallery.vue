<script setup lang="ts">
import { FlaskConical, LoaderCircle, Play } from 'lucide-vue-next';
import { ref } from 'vue';
import { runExample } from '../actions/projects.ts';
import { useHome } from '../stores/home.ts';

/** Each example's own result, drawn by "npm run screenshots". */
const PICTURES = import.meta.glob<string>('../../resources/gallery/*.{png,svg}', { eager: true, import: 'default' });
const pictureOf = (id: string): string | undefined =>
  Object.entries(PICTURES).find(([path]) => path.includes(`/${id}.`))?.[1];
const home = useHome();
const preparing = ref<string>();

async function start(method: string): Promise<void> {
  preparing.value = method;
  await runExample(method).finally(() => (preparing.value = undefined));
}
</script>

<template>
  <main class="scroll">
    <h2>Try a method</h2>
    <p class="soft">Each example makes a project with generated data, and starts running.</p>
    <ul aria-label="Examples">
      <li v-for="{ id, title, purpose } in home.methods" :key="id">
        <button
          :aria-label="title"
          :disabled="preparing !== undefined && preparing !== id"
          @click="preparing ?? start(id)"
        >
          <img v-if="pictureOf(id)" :src="pictureOf(id)" alt="" />
          <span v-else class="blank"><FlaskConical :stroke-width="1.2" /></span>
          <strong>{{ title }}</strong>
          <span class="soft grow">{{ purpose }}</span>
          <span v-if="preparing === id" class="row action"><LoaderCircle class="spin" />Generating the data…</span>
          <span v-else class="row action"><Play />Run the example</span>
        </button>
      </li>
    </ul>
  </main>
</template>

<style scoped>
main {
  padding: 36px 32px;
}
h2 {
  font-size: 18px;
}
ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(250px, 1fr));
  gap: 18px;
  max-width: 1400px;
  margin-top: 20px;
}
button {
  flex-direction: column;
  align-items: stretch;
  justify-content: flex-start;
  gap: 4px;
  width: 100%;
  height: 100%;
  padding: 0 0 14px;
  overflow: hidden;
  border-color: var(--line);
  border-radius: 10px;
  text-align: left;
  white-space: normal;
}
button:hover:enabled {
  border-color: var(--accent);
  background-image: none;
}
button > :is(strong, span) {
  padding: 0 14px;
}
img,
.blank {
  display: grid;
  place-items: center;
  width: 100%;
  aspect-ratio: 2.4;
  object-fit: cover;
  margin-bottom: 8px;
  background: var(--accent-wash);
  color: var(--accent);
}
.blank svg {
  width: 40px;
  height: 40px;
}
strong {
  font-size: 14px;
  font-weight: 600;
}
.action {
  margin-top: 6px;
  color: var(--accent);
  font-weight: 500;
}
</style>
