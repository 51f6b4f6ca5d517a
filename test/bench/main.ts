import { benchHelmholtz } from './helmholtz.ts';
console.log(JSON.stringify(benchHelmholtz(...process.argv.slice(3).map(Number))));
