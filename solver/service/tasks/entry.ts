// The entry point of a task thread. Whatever may take long runs on one, so that the solver process always answers.
import { parentPort } from 'node:worker_threads';
import { CLONED, openRpc } from '../../contract/rpc.ts';
import { extractBundle } from '../../project/bundle/read.ts';
import { writeBundle } from '../../project/bundle/write.ts';
import { readFigures } from '../../project/figures-file.ts';
import { generateExample, importFiles, previewImport, proposeImports } from './importing.ts';
import { exportData, readData, readGather, readWavefield } from './reading.ts';
import { assessJob, modelWavefield, predictGather, runInFolder, type Reports } from './running.ts';

const stopping = new AbortController();

const tasks = {
  proposeImports,
  previewImport,
  importFiles,
  generateExample,
  writeBundle,
  extractBundle,
  readData,
  readGather,
  readWavefield,
  readFigures,
  exportData,
  modelWavefield,
  predictGather,
  assess: (job: object, method: string, folder: string) => assessJob(job, method, folder, rpc.notify),
  run: (folder: string) => runInFolder(folder, stopping.signal, rpc.notify),
  /** Has the run save its last whole step, and fail. */
  stop: () => Promise.resolve(stopping.abort(new Error('The run was stopped.'))),
};
export type Tasks = typeof tasks;

const rpc = openRpc<never, Reports, unknown>({
  near: tasks,
  codec: CLONED,
  send: (message) => parentPort?.postMessage(message),
  onFault: (error) => console.error(error),
});
parentPort?.on('message', (message) => rpc.receive(message));
