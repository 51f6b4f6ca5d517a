import { resolve } from 'node:path';
import { METHODS, findMethod } from '../methods/catalogue.ts';
import { describeMethod } from '../methods/describe.ts';
import { methodManual } from '../methods/manual.ts';
import { writeExample } from '../project/example.ts';

export function methodsCommand(id: string | undefined, flags: { json?: boolean }): void {
  const methods = id === undefined ? METHODS : [findMethod(id)];
  if (flags.json) console.log(JSON.stringify(methods.map(describeMethod), null, 2));
  else if (id !== undefined) console.log(methodManual(describeMethod(methods[0])));
  else {
    for (const method of methods)
      console.log(`${method.id.padEnd(2 + Math.max(...methods.map((own) => own.id.length)))}${method.purpose}`);
    console.log('\n"fathom methods METHOD" lists its inputs, parameters and outputs.');
  }
}

export async function exampleCommand(id: string, folder: string): Promise<void> {
  const method = findMethod(id);
  console.error(`Generating the example of "${id}"...`);
  console.log(resolve(await writeExample(method, folder)));
}
