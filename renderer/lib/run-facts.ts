// A run in words, for its panel, the queue and the comparison.
import type { MethodDescription } from '../../solver/contract/declarations.ts';
import type { RunRecord } from '../../solver/contract/project.ts';
import type { RunState } from '../../solver/contract/views.ts';
import { formatDuration, formatNumber, spell } from '../../solver/contract/wording.ts';
import { fieldsOf, formatValue } from '../forms/schema.ts';
import { inputTitle, labelOf } from './data.ts';

export type Fact = readonly [label: string, value: string];

export function statusLine({ status }: RunRecord, state: RunState | undefined): string {
  const { fraction = 0, remainingS = NaN } = state?.progress ?? {};
  const percent = `${Math.floor(100 * fraction)}%`;
  switch (status) {
    case 'queued':
      return 'Waiting';
    case 'running':
      return Number.isFinite(remainingS) ? `${percent}, ${formatDuration(remainingS)} left` : 'Preparing…';
    case 'done':
      return state?.result ? `Done in ${formatDuration(state.result.timings.totalS)}` : 'Done';
    default:
      return `${spell(status)}${fraction > 0 ? ` at ${percent}` : ''}`;
  }
}

export function metricFacts(state: RunState | undefined): Fact[] {
  if (!state?.result) return [];
  const { metrics, timings } = state.result;
  return [
    ...Object.entries(metrics).map(([name, value]): Fact => [spell(name), formatNumber(value)]),
    ['Time', formatDuration(timings.totalS)],
    ['Memory', `${timings.peakMemoryMb} MB`],
  ];
}

export function inputFacts({ draft }: RunRecord, method: MethodDescription | undefined): Fact[] {
  return Object.entries(draft.inputs).map(([name, ref]) => [inputTitle(name, method?.inputs[name]), labelOf(ref)]);
}

/** As used, once the run is done; until then, those that were given. */
export function settingFacts(
  { draft }: RunRecord,
  method: MethodDescription | undefined,
  state: RunState | undefined,
): Fact[] {
  const settings = state?.result?.settings ?? draft.params;
  const facts = fieldsOf(method?.params ?? {}).flatMap(({ key, title, unit, schema }): Fact[] => {
    const value = settings[key];
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return [];
    return [[title, formatValue(value, schema, unit)]];
  });
  return state?.result ? [...facts, ['Seed', String(state.result.seed)]] : facts;
}
