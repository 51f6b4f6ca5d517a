/** A fault in what the user gave: a file, a field of a job, a flag. It ends a command with exit code 2. */
export class InputError extends Error {
  /** What is wrong, naming the file or field. */
  readonly problem: string;
  /** What to do about it. Where it quotes a setting as `"key": value`, as a warning may too, the app offers a button. */
  readonly cure: string;

  constructor(problem: string, cure: string) {
    super(`${problem} ${cure}`);
    this.name = 'InputError';
    this.problem = problem;
    this.cure = cure;
  }
}

/** An error as data, so that its advice survives a trip between threads or processes. */
export interface ErrorData {
  readonly code: 'input' | 'internal';
  readonly message: string;
  readonly advice?: string;
  readonly stack?: string;
}

export function toErrorData(error: unknown): ErrorData {
  if (error instanceof InputError) return { code: 'input', message: error.problem, advice: error.cure };
  if (error instanceof Error) return { code: 'internal', message: error.message, stack: error.stack };
  return { code: 'internal', message: String(error) };
}

export function fromErrorData({ code, message, advice, stack }: ErrorData): Error {
  return code === 'input' ? new InputError(message, advice ?? '') : Object.assign(new Error(message), { stack });
}
