// npm run -s papers [-- NAME ...]: the papers' long experiments, each figure beside ours. docs/papers.md has the table.
import { readdirSync } from 'node:fs';

const all = readdirSync(new URL('checks', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
if (names.some((name) => !all.includes(name))) {
  console.error(`usage: npm run -s papers -- [${all.join(' | ')}] ...`);
  process.exit(2);
}
for (const name of names) {
  const { title, checks } = await import(`./checks/${name}.ts`);
  console.log(`\n### ${title}\n\n| Check | Paper or target | Fathom | Met |\n| --- | --- | --- | --- |`);
  for await (const [check, paper, ours, isMet] of checks())
    console.log(`| ${check} | ${paper} | ${ours} | ${isMet === undefined ? '' : isMet ? 'yes' : '**no**'} |`);
}
