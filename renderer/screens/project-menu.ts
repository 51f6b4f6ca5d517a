import { Copy, Pencil, Trash2 } from 'lucide-vue-next';
import { deleteProject, duplicateProject, renameProject } from '../actions/projects.ts';
import type { MenuItem } from '../ui/menu.ts';

export function projectMenu(project: { readonly folder: string; readonly name: string }): MenuItem[] {
  return [
    { label: 'Rename…', icon: Pencil, run: () => renameProject(project) },
    { label: 'Duplicate', icon: Copy, run: () => duplicateProject(project) },
    { label: 'Delete', icon: Trash2, run: () => deleteProject(project) },
  ];
}
