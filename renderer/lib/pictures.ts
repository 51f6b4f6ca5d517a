// Any view as a labelled PNG.
import { onScopeDispose, type Ref } from 'vue';
import { saveFile } from '../actions/exports.ts';
import { solver } from '../stores/link.ts';

/** Pictures are for reports, so they are dark on white whatever the theme, at twice the screen's size. */
export const PICTURE_SCALE = 2;

export interface Picture {
  readonly name: string;
  readonly canvas: HTMLCanvasElement;
}

interface Source {
  readonly element: Readonly<Ref<HTMLElement | null>>;
  readonly save: () => Promise<void>;
}

const sources = new Set<Source>();

export function blankPicture(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: PICTURE_SCALE * width,
    height: PICTURE_SCALE * height,
  });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(PICTURE_SCALE, PICTURE_SCALE);
  context.fillStyle = '#fff';
  context.fillRect(0, 0, width, height);
  return context;
}

/** Returns the function that saves the view, which the keyboard's command can then reach too. */
export function usePicture(element: Source['element'], draw: () => Picture): () => Promise<void> {
  const save = async (): Promise<void> => {
    const { name, canvas } = draw();
    const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    if (!blob) throw new Error('The view is too large for a picture.');
    const bytes = new Uint8Array(await blob.arrayBuffer());
    await saveFile('Save view as PNG', `${name}.png`, (path) => solver.saveFile({ path, bytes }));
  };
  const source = { element, save };
  sources.add(source);
  onScopeDispose(() => sources.delete(source));
  return save;
}

/** The view under the pointer, or else the largest. */
export function currentPicture(): (() => Promise<void>) | undefined {
  const rank = ({ element: { value } }: Source): number =>
    value?.matches(':hover') ? Infinity : (value?.clientWidth ?? 0) * (value?.clientHeight ?? 0);
  return [...sources].sort((a, b) => rank(b) - rank(a)).at(0)?.save;
}
