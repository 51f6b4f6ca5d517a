// Dialogs as questions: `ask` opens one, and resolves to its answer, or to nothing if it is cancelled.
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { Choice } from '../../solver/contract/desktop.ts';
import type { DatasetRecord } from '../../solver/contract/project.ts';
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
  };
  /** `given` are the keys of the settings that have a value. */
  sweep: { readonly fields: readonly Field[]; readonly given: readonly string[] };
  export: Record<string, never>;
  shortcuts: Record<string, never>;
}

export interface Answers {
  name: string;
  newProject: { readonly name: string; readonly parent: string };
  browse: readonly string[] | readonly File[];
  import: string;
  sweep: { readonly field: Field; readonly values: readonly number[] };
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
