// report.html: one file, with no scripts and nothing to fetch.
import type { Figure, RunResult } from '../../contract/results.ts';
import type { FieldInfo } from '../../contract/schema.ts';
import { formatNumber, spell } from '../../contract/wording.ts';
import { toJsonSchema } from '../../methods/describe.ts';
import type { Method } from '../../methods/method.ts';
import { FIGURE_STYLE, drawFigure } from './figure.ts';
import { Markup, markup } from './markup.ts';

const STYLE = new Markup(`
:root { color-scheme: light dark; --ink: #1d2733; --soft: #5b6878; --line: #dde3ea; --page: #f5f7f9; --card: #fff; --warn: #fff4da; }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e9f0; --soft: #9aa8b8; --line: #303a46; --page: #12171d; --card: #1b222b; --warn: #40351a; } }
body { margin: 0 auto; max-width: 1280px; padding: 24px; font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--page); }
h1 { margin: 0; font-size: 26px; } h2 { margin: 28px 0 10px; font-size: 18px; } h3 { margin: 0; font-size: 15px; }
.soft, figcaption, dt, th { color: var(--soft); } figcaption, dt, small { font-size: 13px; }
.cards { display: grid; gap: 14px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 480px), 1fr)); align-items: start; }
figure, dl, .card { margin: 0; padding: 14px; background: var(--card); border: 1px solid var(--line); border-radius: 8px; break-inside: avoid; overflow-x: auto; }
dl { display: grid; gap: 10px 20px; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); } dd { margin: 0; font-size: 19px; }
.warning { padding: 10px 14px; background: var(--warn); border-radius: 8px; }
table { border-collapse: collapse; width: 100%; font-size: 14px; } th { font-weight: 400; }
th, td { padding: 4px 14px 4px 0; text-align: left; vertical-align: top; } tr + tr { border-top: 1px solid var(--line); }
svg { width: 100%; }${FIGURE_STYLE}`);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function show(value: unknown): Markup {
  if (Array.isArray(value) && value.length > 0 && value.every(isRecord)) {
    const keys = [...new Set(value.flatMap((row) => Object.keys(row).filter((key) => row[key] !== undefined)))];
    const rows = value.map((row) => markup`<tr>${keys.map((key) => markup`<td>${show(row[key])}</td>`)}</tr>`);
    return markup`<table><tr>${keys.map((key) => markup`<th>${spell(key)}</th>`)}</tr>${rows}</table>`;
  }
  if (Array.isArray(value))
    return markup`${value.length === 0 ? 'none' : value.map((item, index) => markup`${index > 0 && ', '}${show(item)}`)}`;
  if (isRecord(value))
    return markup`${Object.entries(value).map(([key, item], index) => markup`${index > 0 && '; '}${key}: ${show(item)}`)}`;
  if (typeof value === 'boolean') return markup`${value ? 'yes' : 'no'}`;
  return markup`${typeof value === 'number' ? formatNumber(value) : typeof value === 'string' && value}`;
}

function settingsTable(method: Method, { settings, seed }: RunResult): Markup {
  const fields = Object.entries(toJsonSchema(method.params).properties ?? {}) as [string, Partial<FieldInfo>][];
  const rows = fields.map(([name, { title, unit, derived }]) => {
    const value =
      settings[name] === undefined
        ? markup`<span class="soft">${derived}</span>`
        : markup`${show(settings[name])} ${unit}`;
    return markup`<tr><th>${title} <small>${name}</small></th><td>${value}</td></tr>`;
  });
  return markup`<table>${rows}<tr><th>Seed</th><td>${seed}</td></tr></table>`;
}

function figureCard(figure: Figure): Markup {
  return markup`<figure><h3>${figure.title}</h3>${drawFigure(figure)}${figure.caption && markup`<figcaption>${figure.caption}</figcaption>`}</figure>`;
}

function listing(rows: readonly (readonly [string, Markup | string])[]): Markup {
  return markup`<div class="card"><table>${rows.map(([name, value]) => markup`<tr><th>${name}</th><td>${value}</td></tr>`)}</table></div>`;
}

export function renderReport(method: Method, result: RunResult, figures: readonly Figure[]): string {
  const { totalS, threads, peakMemoryMb } = result.timings;
  const files = [
    ...Object.entries(result.inputs).map(([name, input]) => [`Input: ${name}`, show(input)] as const),
    ...Object.entries(result.outputs).map(([name, { file }]) => [file, method.outputs[name].help] as const),
  ];
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${method.title}: Fathom report</title><style>${STYLE}</style></head><body>
<h1>${method.title}</h1>
<p class="soft">${result.stopReason} ${totalS.toFixed(1)} s on ${threads} thread${threads > 1 && 's'}, ${peakMemoryMb} MB at most. Fathom ${result.fathomVersion}.</p>
${result.warnings.map((warning) => markup`<p class="warning">${warning}</p>`)}
<dl>${Object.entries(result.metrics).map(([name, value]) => markup`<div><dt>${spell(name)}</dt><dd>${formatNumber(value)}</dd></div>`)}</dl>
<h2>Figures</h2><div class="cards">${figures.map(figureCard)}</div>
<h2>Settings</h2><div class="card">${settingsTable(method, result)}</div>
<h2>Files</h2>${listing(files)}
${method.references.length > 0 && markup`<h2>References</h2><ul>${method.references.map((reference) => markup`<li>${reference}</li>`)}</ul>`}
</body></html>
`.text;
}
