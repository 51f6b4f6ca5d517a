// Dialogs as questions: `ask` opens one, and resolves to its answer, or to nothing if it is cancelled.
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { MethodDescription } from '../../solver/contract/declarations.ts';
import type { Choice } from '../../solver/contract/desktop.ts';
import type { DataRef, DatasetRecord, Draft } from '../../solver/contract/project.ts';
import type { ImportRequest } from '../../solver/contract/views.ts';
import type { Field } from '../forms/schema.ts';

export interface Questions {
  name: { readonly title: string; readonly name: string };
  newProject: Record<string, never>;
  browse: Exclude<Choice, { kind: 'save' }>;
  import: {
    readonly request: ImportRequest;
    /** Whether the files will stay where they are, so that the project may refer to them. */
    readonly canLink: boolean;
    /** Set to change how a dataset's files are read. */
    readonly dataset?: DatasetRecord;
    /** Which of how many. */
    readonly turn?: readonly [number, number];
    /** Further images, which may be imported in the same way at once. */
    readonly alike?: readonly string[];
  };
  sweep: { readonly method: MethodDescription; readonly draft: Draft };
  export: Record<string, never>;
  shortcuts: Record<string, never>;
}

export interface Answers {
  name: string;
  newProject: { readonly name: string; readonly parent: string };
  browse: readonly string[] | readonly File[];
  /** The dataset, and then those made of `alike`. */
  import: readonly string[];
  sweep:
    | { readonly varied: readonly { readonly field: Field; readonly values: readonly unknown[] }[] }
    | { readonly input: string; readonly datasets: readonly DataRef[] };
  export: never;
  shortcuts: never;
}

interface OpenDialog {
  readonly id: number;
  readonly kind: keyof Questions;
  readonly question: object;
  readonly close: (answer?: unknown) => void;
}

export const useDialogs = defineStore('dialogs', () => {
  const open = shallowRef<readonly OpenDialog[]>([]);
  let count = 0;

  function ask<Kind extends keyof Questions>(
    kind: Kind,
    question: Questions[Kind],
  ): Promise<Answers[Kind] | undefined> {
    return new Promise((resolve) => {
      const id = ++count;
      const close = (answer?: unknown): void => {
        open.value = open.value.filter((dialog) => dialog.id !== id);
        resolve(answer as Answers[Kind] | undefined);
      };
      open.value = [...open.value, { id, kind, question, close }];
    });
  }

  return { open, ask };
});
