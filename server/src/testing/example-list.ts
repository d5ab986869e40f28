import type { Range } from '../base/range';
import type { Document } from '../documents/document';
import { ExamplesDocument } from '../documents/examples-document';
import { headingsOf } from '../syntax/inputs/example-headings';
import { nameOf } from './run-examples';

interface Named {
  name: string;
  range: Range;
}

/** A document's examples as a test explorer lists them, each with the heading that it stands under. */
export function listExamples(document: Document): (Named & { heading?: Named })[] {
  if (!(document instanceof ExamplesDocument)) return [];
  const { text, examples } = document;
  const headings = headingsOf(text.bytes, examples);
  return examples.map((example, index) => {
    const heading = headings[index];
    return {
      name: nameOf(example, text),
      range: text.rangeOf(example),
      heading: heading && { name: heading.name, range: text.rangeOf(heading) },
    };
  });
}
