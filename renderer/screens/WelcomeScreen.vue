<script setup lang="ts">
import { formatTimeAgo } from '@vueuse/core';
import { Ellipsis, FolderOpen, FolderPlus, Package } from 'lucide-vue-next';
import { hintOf, runCommand } from '../actions/commands.ts';
import { openProject } from '../actions/projects.ts';
import { useHome } from '../stores/home.ts';
import AppMenu from '../ui/AppMenu.vue';
import AppButtons from './AppButtons.vue';
import ExampleGallery from './ExampleGallery.vue';
import { projectMenu } from './project-menu.ts';

const home = useHome();
</script>

<template>
  <div class="welcome">
    <aside class="stack">
      <header class="row">
        <img src="/icon.svg" alt="" width="52" height="52" />
        <div>
          <h1>Fathom</h1>
          <p class="soft">A workbench for inverse problems</p>
        </div>
      </header>
      <button class="primary" :title="hintOf('newProject')" @click="runCommand('newProject')">
        <FolderPlus />New project
      </button>
      <div class="row">
        <button class="grow" :title="hintOf('openProject')" @click="runCommand('openProject')">
          <FolderOpen />Open project
        </button>
        <button class="grow" :title="hintOf('openBundle')" @click="runCommand('openBundle')">
          <Package />Open bundle
        </button>
      </div>
      <h2 class="eyebrow">Recent</h2>
      <ul v-if="home.welcome?.recent.length" class="scroll" aria-label="Recent projects">
        <li v-for="recent in home.welcome.recent" :key="recent.folder" class="row">
          <button
            class="plain grow recent"
            :title="recent.folder"
            :aria-label="recent.name"
            @click="openProject(recent.folder)"
          >
            <span class="clip">{{ recent.name }}</span>
            <span class="clip soft small">{{ formatTimeAgo(new Date(recent.openedAt)) }}</span>
          </button>
          <AppMenu class="plain icon" :aria-label="`Actions on ${recent.name}`" :items="projectMenu(recent)"
            ><Ellipsis
          /></AppMenu>
        </li>
      </ul>
      <p v-else class="soft scroll">
        Projects that you open will be listed here. To begin with your own data, drop a SEG-Y file on this window.
      </p>
      <footer class="row">
        <span class="grow soft small">Version {{ home.welcome?.version }}</span>
        <AppButtons />
      </footer>
    </aside>
    <ExampleGallery />
  </div>
</template>

<style scoped>
.welcome {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / 340px 1fr;
  min-height: 0;
}
aside {
  padding: 32px 24px 12px;
  border-right: 1px solid var(--line);
  background: var(--panel);
}
header {
  gap: 12px;
  margin-bottom: 16px;
}
h1 {
  font-size: 24px;
  font-weight: 650;
  line-height: 1.2;
  letter-spacing: -0.02em;
}
h2 {
  margin-top: 18px;
}
aside > button,
.row > button.grow {
  height: 34px;
}
.row > button.grow {
  flex: 1;
}
ul {
  margin: 0 -10px;
}
.row > button.recent {
  flex-direction: column;
  align-items: stretch;
  gap: 0;
  height: 46px;
  text-align: left;
}
</style>
