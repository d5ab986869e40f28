import { readFileSync, writeFileSync } from 'node:fs';
import { COPIES, withCopies } from './registries';

for (const [file, copies] of Object.entries(COPIES)) {
  const text = readFileSync(file, 'utf8');
  const copied = withCopies(text, copies);
  if (copied !== text) writeFileSync(file, copied);
}
