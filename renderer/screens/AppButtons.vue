<!-- What every screen offers. -->
<script setup lang="ts">
import { Keyboard, Moon, Sun } from 'lucide-vue-next';
import { hintOf, runCommand } from '../actions/commands.ts';
import { useHome } from '../stores/home.ts';
import IconButton from '../ui/IconButton.vue';

const home = useHome();
</script>

<template>
  <IconButton
    :icon="home.isDark ? Sun : Moon"
    label="Switch light and dark"
    :hint="hintOf('theme')"
    @click="runCommand('theme')"
  />
  <IconButton
    :icon="Keyboard"
    label="Keyboard shortcuts"
    :hint="hintOf('shortcuts')"
    @click="runCommand('shortcuts')"
  />
</template>
