// What holds with or without a project: the methods, the recent projects and the preferences.
import { usePreferredDark } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, shallowRef, watchEffect } from 'vue';
import type { MethodDescription } from '../../solver/contract/declarations.ts';
import type { Preferences } from '../../solver/contract/project.ts';
import type { Welcome } from '../../solver/contract/protocol.ts';
import { host } from '../host/host.ts';
import { solver } from './link.ts';

export const useHome = defineStore('home', () => {
  const welcome = shallowRef<Welcome>();
  const preferences = shallowRef<Preferences>({ theme: 'system' });
  const methods = computed(() => welcome.value?.methods ?? []);
  /** Of every setting that a message may name. */
  const schemas = computed(() => [
    ...methods.value.map(({ params }) => params),
    ...Object.values(welcome.value?.importOptions ?? {}),
  ]);
  const systemIsDark = usePreferredDark();
  const isDark = computed(() =>
    preferences.value.theme === 'system' ? systemIsDark.value : preferences.value.theme === 'dark',
  );

  async function refresh(): Promise<Welcome> {
    const fresh = await solver.welcome({});
    if (!welcome.value) preferences.value = fresh.preferences;
    return (welcome.value = fresh);
  }

  function prefer(change: Partial<Preferences>): Promise<void> {
    preferences.value = { ...preferences.value, ...change };
    return solver.setPreferences(preferences.value);
  }

  function method(id: string | undefined): MethodDescription | undefined {
    return methods.value.find((candidate) => candidate.id === id);
  }

  function tellHost(): void {
    const recent = (welcome.value?.recent ?? []).map(({ folder, name }) => ({ folder, name }));
    host.setState({ recent, theme: preferences.value.theme });
  }

  watchEffect(() => (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'));

  return { welcome, preferences, methods, schemas, isDark, refresh, prefer, method, tellHost };
});
