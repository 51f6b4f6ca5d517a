// A project's files: project.json, which lists its datasets and runs, and workspace.json, which holds what is on screen.
import * as z from 'zod';
import { INPUT_OPTIONS, type InputKind } from './import-options.ts';
import { outputRecordSchema, plainName } from './stored-result.ts';

export const PROJECT_FORMAT_VERSION = 1;

/** Names a folder of the project, so it holds nothing else. */
export const itemId = z.string().regex(/^[dr]\d{1,9}$/);
export const itemName = z.string().trim().min(1, 'is empty').max(200);
export const inputKind = z.enum(Object.keys(INPUT_OPTIONS) as [InputKind, ...InputKind[]]);
const values = z.record(z.string(), z.unknown());

/** Anything in a project that can be shown, exported or used as an input. */
export const dataRef = z.union([
  z.strictObject({ dataset: itemId }),
  z.strictObject({ run: itemId, output: plainName }),
  z.strictObject({ run: itemId, input: plainName }),
  z.strictObject({ run: itemId, iteration: z.int().nonnegative() }),
]);
export type DataRef = z.output<typeof dataRef>;

/** A job whose inputs are parts of a project. Its parameters may still be faulty. */
export const draftSchema = z.strictObject({
  method: z.string(),
  name: z.string().max(200).optional(),
  inputs: z.record(z.string(), dataRef),
  params: values,
  seed: z.unknown().optional(),
});
export type Draft = z.output<typeof draftSchema>;

const item = {
  id: itemId,
  name: itemName,
  createdAt: z.string(),
  /** It can be restored until the project is next opened, and its files stay for as long as a run needs them. */
  deleted: z.boolean().optional(),
};

const datasetRecord = z.strictObject({
  ...item,
  kind: inputKind,
  /** Relative to the project's folder, or absolute for files that were left in place. */
  paths: z.array(z.string()).min(1),
  options: values,
  summary: z.string(),
  /** The files that it was imported from, and how they were read. */
  source: z.strictObject({ names: z.array(z.string()), options: values }),
});
export type DatasetRecord = z.output<typeof datasetRecord>;

const runRecord = z.strictObject({
  ...item,
  draft: draftSchema,
  /** "stopped" is by the user's wish, "interrupted" by the end of the solver process. */
  status: z.enum(['queued', 'running', 'stopped', 'interrupted', 'failed', 'done']),
  error: z.strictObject({ message: z.string(), advice: z.string().optional() }).optional(),
  outputs: z.record(plainName, outputRecordSchema),
});
export type RunRecord = z.output<typeof runRecord>;
export type RunStatus = RunRecord['status'];

export const manifestSchema = z.strictObject({
  formatVersion: z.literal(PROJECT_FORMAT_VERSION),
  fathomVersion: z.string(),
  name: itemName,
  nextId: z.int().positive(),
  datasets: z.array(datasetRecord),
  runs: z.array(runRecord),
});
export type Manifest = z.output<typeof manifestSchema>;

const selection = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('data'), ref: dataRef }),
  z.object({ kind: z.literal('run'), run: itemId }),
  z.object({ kind: z.literal('draft'), method: z.string() }),
  z.object({ kind: z.literal('comparison') }),
]);
export type Selection = z.output<typeof selection>;

const display = z.object({
  palette: z.string().optional(),
  /** The percentage of the values that is clipped at each end. */
  clip: z.number().min(0).max(49).optional(),
  range: z.tuple([z.number(), z.number()]).optional(),
  trueScale: z.boolean().optional(),
  smooth: z.boolean().optional(),
  stations: z.boolean().optional(),
});
export type Display = z.output<typeof display>;

/** Nothing here is worth refusing a project for: a part that is faulty falls back to its default. */
export const workspaceSchema = z.object({
  selection: selection.optional().catch(undefined),
  /** By method. */
  drafts: z.record(z.string(), draftSchema).catch(() => ({})),
  compared: z.array(itemId).catch(() => []),
  displays: z.record(z.string(), display).catch(() => ({})),
});
export type Workspace = z.output<typeof workspaceSchema>;

export const preferencesSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  /** In percent of the window: the tree's and the settings' width, and the queue's height. */
  panes: z.object({ left: z.number(), right: z.number(), bottom: z.number() }).optional().catch(undefined),
});
export type Preferences = z.output<typeof preferencesSchema>;

export interface RecentProject {
  readonly folder: string;
  readonly name: string;
  readonly openedAt: string;
}
