#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { InputError } from '../contract/errors.ts';
import { FATHOM_VERSION } from '../project/version.ts';
import { createBundleCommand, extractBundleCommand, verifyBundleCommand } from './bundle-commands.ts';
import { convertCommand, inspectCommand } from './file-commands.ts';
import { exampleCommand, methodsCommand } from './method-commands.ts';
import { runCommand } from './run-command.ts';
import { serveCommand } from './serve-command.ts';
import { sweepCommand } from './sweep-command.ts';

const [FAILED, BAD_INPUT] = [1, 2];
const MOST_THREADS = 256;

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const count = Number(text);
    if (!Number.isInteger(count) || count < least || count > most)
      throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
    return count;
  };
}

/** JSON where it can be, and text otherwise. */
function valueOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Collects KEY=VALUE pairs. */
function importOption(text: string, options: Record<string, unknown> = {}): Record<string, unknown> {
  const [, key, value] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('Write it as KEY=VALUE, for example spacingM=20 or "shape=[174,500]".');
  return { ...options, [key]: valueOf(value) };
}

/** Collects keys with their lists of values. */
function variation(text: string, earlier: Record<string, unknown[]> = {}): Record<string, unknown[]> {
  const [, key, values] = /^([\w.]+)=(.+)$/s.exec(text) ?? [];
  if (!key || Object.hasOwn(earlier, key))
    throw new InvalidArgumentError(
      'Write each key once, as KEY=VALUES: for example strength=0.5,1,2 or "cells=[8,4],[12,6]".',
    );
  const whole = valueOf(`[${values}]`);
  return { ...earlier, [key]: Array.isArray(whole) ? whole : values.split(',').map(valueOf) };
}

function addBundleCommands(bundle: Command): void {
  bundle
    .command('create', { isDefault: true })
    .description('pack the folder of a finished run')
    .argument('<dir>')
    .argument('<file>', 'the bundle to write, usually NAME.fathom')
    .option('--no-inputs', 'leave the inputs out; the bundle then cannot run again')
    .option('--name <name>', "what the app calls the run (default: the folder's name)")
    .option('--job <file>', 'the job, if its inputs have moved or the result does not record it')
    .action(createBundleCommand);
  bundle.command('verify').description("check a bundle's checksums").argument('<file>').action(verifyBundleCommand);
  bundle
    .command('extract')
    .description('check a bundle, and unpack it into a new folder')
    .argument('<file>')
    .argument('<dir>')
    .action(extractBundleCommand);
}

function createProgram(): Command {
  const program = new Command('fathom')
    .description('An offline workbench for seismic and imaging inverse problems.')
    .version(FATHOM_VERSION)
    .exitOverride();
  const threadsFlag = [
    '--threads <n>',
    'worker threads (default: one for each core)',
    wholeNumber(1, MOST_THREADS),
  ] as const;
  const importFlag = ['--set <key=value>', 'an import option, as in a job; may be repeated', importOption] as const;
  program
    .command('run')
    .description('run a job')
    .argument('<job>', 'a JSON file with "method", "inputs" and "params"')
    .requiredOption('--out <dir>', 'the folder for result.json, the outputs and report.html')
    .option(...threadsFlag)
    .option('--resume', "continue from the folder's checkpoint")
    .action(runCommand);
  program
    .command('sweep')
    .description('run a job with every combination of some settings, and tabulate the metrics')
    .argument('<job>')
    .requiredOption(
      '--vary <key=values>',
      'a parameter, "seed" or inputs.NAME, and its values parted by commas; may be repeated',
      variation,
    )
    .requiredOption('--out <dir>', 'the folder for sweep.csv, and a folder for each run')
    .option(...threadsFlag)
    .option('--resume', 'keep the runs that are done, and continue the others')
    .action(sweepCommand);
  program
    .command('methods')
    .description('list the methods, or describe one')
    .argument('[method]')
    .option('--json', 'print the declarations as JSON')
    .action(methodsCommand);
  program
    .command('example')
    .description("write a method's example job and its inputs")
    .argument('<method>')
    .argument('<dir>')
    .action(exampleCommand);
  program
    .command('inspect')
    .description('tell what a file holds')
    .argument('<file>')
    .option('--json', 'print JSON')
    .option(...importFlag)
    .action(inspectCommand);
  program
    .command('convert')
    .description(
      'rewrite a velocity model as .npy, .sgy or raw .bin, shots as one .sgy, or an image as .png, .tif, .fits or .npy',
    )
    .argument('<input>', 'a file; for shots also a quoted pattern')
    .argument('<output>')
    .option('--shots', 'the input is shot gathers')
    .option('--image', 'the input is an image, though the output is .npy')
    .option(...importFlag)
    .action(convertCommand);
  program
    .command('serve')
    .description('serve the app to a browser on this machine, or through an SSH tunnel')
    .option('--port <n>', 'the port on 127.0.0.1 (default: any that is free)', wholeNumber(0, 65535))
    .option(
      '--home <dir>',
      'the folder for new projects and preferences (default: $FATHOM_HOME, or Fathom in your home)',
    )
    .option('--open', 'open it in the default browser')
    .action(serveCommand);
  addBundleCommands(program.command('bundle').description('pack a result into one file, check it, or unpack it'));
  return program;
}

function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  console.error(`fathom: ${error instanceof Error ? error.message : String(error)}`);
  if (error instanceof InputError) return BAD_INPUT;
  if (process.env.FATHOM_DEBUG) console.error(error);
  return FAILED;
}

// npm runs a script in the package's folder, but the user's paths count from their own.
if (process.env.npm_lifecycle_event === 'fathom' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
process.stdout.on('error', () => process.exit(FAILED));
process.exitCode = await createProgram()
  .parseAsync()
  .then(() => 0, report);
