// Writes docs/reference.md from the methods' declarations.
import { writeFileSync } from 'node:fs';
import { referenceManual } from '../../solver/methods/manual.ts';

writeFileSync(new URL('../../docs/reference.md', import.meta.url), referenceManual());
