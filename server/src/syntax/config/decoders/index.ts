import { cdecConfig } from './cdec';
import type { DecoderConfig } from './config';
import { joshuaConfig } from './joshua';
import { mosesConfig } from './moses';
import { travatarConfig } from './travatar';

const READERS: [pattern: RegExp, read: (lines: string[]) => DecoderConfig][] = [
  [/^\[tm_file\]/m, travatarConfig],
  [/^\[(feature|weight|ttable-file)\]/m, mosesConfig],
  [/^tm\s*=/m, joshuaConfig],
  [/^(formalism|grammar)\s*=/m, cdecConfig],
];

/** Reads `travatar.ini`, `cdec.ini`, `joshua.config` or `moses.ini`, whatever it is called. Nothing, for any other text. */
export function readDecoderConfig(bytes: Buffer): DecoderConfig | undefined {
  const lines = bytes
    .toString()
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));
  const text = lines.join('\n');
  const [, read] = READERS.find(([pattern]) => pattern.test(text)) ?? [];
  return read?.(lines);
}
