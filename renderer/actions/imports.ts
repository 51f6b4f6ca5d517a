// Files come in by a dialog, by a drop or from the system: datasets and bundles.
import { BUNDLE_EXTENSION } from '../../solver/contract/page.ts';
import type { DatasetRecord } from '../../solver/contract/project.ts';
import { host, type TakenFiles } from '../host/host.ts';
import { useDialogs } from '../stores/dialogs.ts';
import { solver } from '../stores/link.ts';
import { useMessages } from '../stores/messages.ts';
import { useProject } from '../stores/project.ts';
import { newProject, openProject } from './projects.ts';

type Files = readonly string[] | readonly File[];

const isBundle = (path: string): boolean => path.toLowerCase().endsWith(`.${BUNDLE_EXTENSION}`);
const arePaths = (files: Files): files is readonly string[] => typeof files[0] === 'string';

async function withPaths(files: Files, use: (taken: TakenFiles) => Promise<void>): Promise<void> {
  if (files.length === 0) return;
  const taken = arePaths(files) ? { paths: files } : await useMessages().during('Uploading…', host.take(files));
  try {
    await use(taken);
  } finally {
    await taken.discard?.();
  }
}

/** Into the open project, or else into a new one. */
export async function openBundle(path: string): Promise<void> {
  const messages = useMessages();
  const opening = solver.openBundle({ project: useProject().folder || undefined, path });
  const { project, run } = await messages.during('Checking the bundle…', opening);
  await openProject(project, run);
  messages.show({ tone: 'done', text: 'The bundle is open. Every checksum matches.' });
}

export async function chooseBundle(): Promise<void> {
  await withPaths(await host.choose({ kind: 'bundle', title: 'Open bundle' }), ({ paths }) => openBundle(paths[0]));
}

export function importFiles(files: Files): Promise<void> {
  const project = useProject();
  return withPaths(files, async ({ paths, discard }) => {
    for (const bundle of paths.filter(isBundle)) await openBundle(bundle);
    const others = paths.filter((path) => !isBundle(path));
    if (others.length === 0 || (!project.folder && !(await newProject()))) return;
    const requests = await useMessages().during('Looking at the files…', solver.proposeImports({ paths: others }));
    const done = new Set<string>();
    for (const [index, request] of requests.entries()) {
      if (done.has(request.paths[0])) continue;
      const alike = requests
        .slice(index + 1)
        .flatMap(({ kind, paths: own }) => (kind === 'image' && kind === request.kind ? own : []));
      const [dataset, ...more] =
        (await useDialogs().ask('import', { request, alike, canLink: !discard, turn: [index + 1, requests.length] })) ??
        [];
      for (const path of alike.slice(0, more.length)) done.add(path);
      // A form that waits for the data stays.
      if (dataset && project.selection?.kind !== 'draft') project.select({ kind: 'data', ref: { dataset } });
    }
  });
}

export async function chooseImport(): Promise<void> {
  await importFiles(await host.choose({ kind: 'files', title: 'Import' }));
}

export async function changeImport(dataset: DatasetRecord): Promise<void> {
  await useDialogs().ask('import', {
    request: { kind: dataset.kind, paths: dataset.paths, options: dataset.options },
    canLink: false,
    dataset,
  });
}
