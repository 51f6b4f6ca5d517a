<!-- Where the trace headers hold each field, with what is found there. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { HeaderSample } from '../../solver/contract/views.ts';
import { spell } from '../../solver/contract/wording.ts';
import { isValues, withValue } from '../forms/schema.ts';
import ValueInput from '../forms/ValueInput.vue';

const props = defineProps<{ headers: readonly HeaderSample[] }>();
const model = defineModel<unknown>();
const BYTE = { type: 'integer' } as const;
const TYPE = { enum: ['int32', 'int16', 'uint32', 'uint16', 'float32', 'ibm32', 'float64'], default: 'int32' };

const rows = computed(() =>
  props.headers.map((header) => {
    const place = isValues(model.value) ? model.value[header.name] : undefined;
    const given = isValues(place) ? place : { byte: place };
    return { ...header, title: spell(header.name).replace(/\b[xy]$|^Cdp/g, (part) => part.toUpperCase()), given };
  }),
);

function place({ name, byte: usual }: HeaderSample, byte: unknown, type: unknown): void {
  model.value = withValue(model.value, name, type === undefined ? byte : { byte: byte ?? usual, type });
}

const shown = (value: number): number => Number(value.toPrecision(12));
</script>

<template>
  <div class="scroll">
    <table class="sheet" aria-label="Trace headers">
      <thead>
        <tr>
          <th class="text">Field</th>
          <th class="text">First byte</th>
          <th class="text">Type</th>
          <th>As stored</th>
          <th>First trace</th>
          <th>Last trace</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="row.name">
          <th scope="row">{{ row.title }}</th>
          <td class="byte">
            <ValueInput
              :schema="BYTE"
              :label="`${row.title} byte`"
              :usual="row.byte"
              :model-value="row.given.byte"
              @update:model-value="place(row, $event, row.given.type)"
            />
          </td>
          <td class="type">
            <ValueInput
              :schema="TYPE"
              :label="`${row.title} type`"
              :usual="TYPE.default"
              :model-value="row.given.type"
              @update:model-value="place(row, row.given.byte, $event)"
            />
          </td>
          <td v-for="(value, index) in [row.stored, row.first, row.last]" :key="index" :class="{ soft: index === 0 }">
            {{ shown(value) }}
          </td>
        </tr>
      </tbody>
    </table>
    <p class="soft small padded">
      “As stored” is the first trace's value before its scalar. The other two are in metres, with the scalars applied.
    </p>
  </div>
</template>

<style scoped>
table {
  width: 100%;
}
.byte {
  width: 100px;
}
.type {
  width: 160px;
}
</style>
