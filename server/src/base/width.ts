import { eastAsianWidth } from 'get-east-asian-width';

/** The columns that a text takes in a terminal: two for a CJK character, none for a combining mark. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ''))
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}
