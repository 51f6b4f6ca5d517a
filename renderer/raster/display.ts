// How a kind of picture is shown. A project remembers it; outside one, it lasts as long as the viewer.
import { computed, ref, type WritableComputedRef } from 'vue';
import type { Grid } from '../../solver/contract/datasets.ts';
import type { Display } from '../../solver/contract/project.ts';
import { useProject } from '../stores/project.ts';

export function useDisplay(key: () => string | undefined): WritableComputedRef<Display> {
  const [project, own] = [useProject(), ref<Display>({})];
  return computed({
    get() {
      const name = key();
      return name === undefined ? own.value : (project.workspace.displays[name] ?? {});
    },
    set(display) {
      const name = key();
      if (name === undefined) own.value = display;
      else project.workspace.displays[name] = display;
    },
  });
}

/** Models of one unit share their display. Images share no scale, so theirs is not remembered. */
export function displayKeyOf({ unit, x }: Grid): string | undefined {
  return x.unit === 'px' ? undefined : `grid in ${unit}`;
}
