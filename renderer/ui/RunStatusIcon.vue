<script setup lang="ts">
import { CircleAlert, CircleCheck, CirclePause, Clock, LoaderCircle, Unplug } from 'lucide-vue-next';
import type { RunStatus } from '../../solver/contract/project.ts';

defineProps<{ status: RunStatus }>();
const ICONS = {
  queued: Clock,
  running: LoaderCircle,
  stopped: CirclePause,
  interrupted: Unplug,
  failed: CircleAlert,
  done: CircleCheck,
};
</script>

<template>
  <component :is="ICONS[status]" :class="[status, { spin: status === 'running' }]" />
</template>

<style scoped>
.queued,
.stopped {
  color: var(--soft);
}
.running {
  color: var(--accent);
}
.interrupted {
  color: var(--warn);
}
.failed {
  color: var(--bad);
}
.done {
  color: var(--good);
}
</style>
