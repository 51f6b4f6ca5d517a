// The calls that a window makes on the solver process, and the events that it is sent.
import * as z from 'zod';
import type { Dataset, Grid } from './datasets.ts';
import type { JsonSchema, MethodDescription } from './declarations.ts';
import type { InputKind } from './import-options.ts';
import {
  dataRef,
  draftSchema,
  inputKind,
  itemId,
  itemName,
  preferencesSchema,
  workspaceSchema,
  type Draft,
  type Manifest,
  type Preferences,
  type RecentProject,
  type Workspace,
} from './project.ts';
import type { Figure } from './results.ts';
import { MOST_SWEPT_RUNS } from './combinations.ts';
import type {
  Assessment,
  FolderListing,
  GatherFit,
  ImportPreview,
  ImportRequest,
  RunState,
  Viewable,
  Wavefield,
} from './views.ts';

const path = z
  .string()
  .min(1)
  .max(4096)
  .regex(/^[^\0]*$/);
const paths = z.array(path).min(1).max(100_000);
const index = z.int().nonnegative();
const options = z.record(z.string(), z.unknown());
/** A project is named by its folder in every call, so a new solver process carries on where an old one ended. */
const project = { project: path };
const data = { ...project, ref: dataRef };
const run = { ...project, run: itemId };
const importRequest = { kind: inputKind, paths, options };

/** Each call takes one object, which is checked on arrival. */
export const CALLS = {
  welcome: z.strictObject({}),
  setPreferences: preferencesSchema,
  listFolder: z.strictObject({ path: path.optional() }),
  saveFile: z.strictObject({ path, bytes: z.instanceof(Uint8Array) }),

  createProject: z.strictObject({ name: itemName, parent: path.optional() }),
  createExample: z.strictObject({ method: z.string() }),
  openProject: z.strictObject(project),
  closeProject: z.strictObject(project),
  renameProject: z.strictObject({ ...project, name: itemName }),
  duplicateProject: z.strictObject(project),
  deleteProject: z.strictObject(project),
  restoreProject: z.strictObject(project),
  saveWorkspace: z.strictObject({ ...project, workspace: workspaceSchema }),
  renameItem: z.strictObject({ ...project, item: itemId, name: itemName }),
  setDeleted: z.strictObject({ ...project, item: itemId, deleted: z.boolean() }),

  proposeImports: z.strictObject({ paths }),
  previewImport: z.strictObject({ ...importRequest, project: path.optional() }),
  importData: z.strictObject({ ...project, ...importRequest, name: itemName, link: z.boolean() }),
  changeImport: z.strictObject({ ...project, dataset: itemId, options }),
  readData: z.strictObject(data),
  readGather: z.strictObject({ ...data, shot: index }),
  readWavefield: z.strictObject({ ...data, frequency: index, shot: index }),
  exportData: z.strictObject({ ...data, path }),

  assessDraft: z.strictObject({ ...project, draft: draftSchema, ticket: z.int() }),
  startRun: z.strictObject({ ...project, draft: draftSchema }),
  startRuns: z.strictObject({ ...project, drafts: z.array(draftSchema).max(MOST_SWEPT_RUNS) }),
  stopRun: z.strictObject(run),
  resumeRun: z.strictObject(run),
  readRun: z.strictObject(run),
  readFigures: z.strictObject(run),
  draftBranch: z.strictObject({ ...run, iteration: index }),
  modelWavefield: z.strictObject({ ...run, shot: index, hz: z.number().positive() }),
  predictGather: z.strictObject({ ...run, shot: index }),
  exportReport: z.strictObject({ ...run, path }),
  exportBundle: z.strictObject({ ...run, path, withInputs: z.boolean() }),
  openBundle: z.strictObject({ project: path.optional(), path }),
};

export type CallName = keyof typeof CALLS;
export type Arguments<Name extends CallName> = z.output<(typeof CALLS)[Name]>;

export interface Welcome {
  readonly version: string;
  /** Where new projects go. */
  readonly home: string;
  readonly recent: readonly RecentProject[];
  /** The project that was open last, unless it was closed. */
  readonly current?: string;
  readonly preferences: Preferences;
  readonly methods: readonly MethodDescription[];
  readonly importOptions: Readonly<Record<InputKind, JsonSchema>>;
  readonly exportExtensions: Readonly<Record<Dataset['kind'], readonly string[]>>;
}

export interface OpenProject {
  readonly folder: string;
  readonly manifest: Manifest;
  readonly workspace: Workspace;
}

/** A call that is not listed returns nothing. Projects are returned as folders, new items as ids. */
interface Results {
  welcome: Welcome;
  listFolder: FolderListing;
  createProject: string;
  createExample: { readonly project: string; readonly run: string };
  openProject: OpenProject;
  duplicateProject: string;
  proposeImports: readonly ImportRequest[];
  previewImport: ImportPreview;
  importData: string;
  readData: Viewable;
  readGather: Grid;
  readWavefield: Wavefield;
  assessDraft: Assessment;
  startRun: string;
  startRuns: string[];
  readRun: RunState;
  readFigures: readonly Figure[];
  draftBranch: Draft;
  modelWavefield: Wavefield;
  predictGather: GatherFit;
  openBundle: { readonly project: string; readonly run: string };
}

export type SolverApi = {
  readonly [Name in CallName]: (args: Arguments<Name>) => Promise<Name extends keyof Results ? Results[Name] : void>;
};

export interface SolverEvents {
  projectChanged(project: string, manifest: Manifest): void;
  runAdvanced(project: string, run: string, state: RunState): void;
  /** The quick part of the answer to the `assessDraft` with this ticket, whose trial is still under way. */
  draftPlanned(ticket: number, assessment: Assessment): void;
}
