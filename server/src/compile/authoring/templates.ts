import { lineEnd, nextLine, skipBlanks } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { plural } from '../../base/wording';
import { holeName } from '../../model/grammar/template';
import type { AuthoredFile } from '../../syntax/authoring/authored-file';
import { directiveAt, type Operand, type Template } from '../../syntax/authoring/directives';
import type { WordList } from '../../syntax/authoring/word-list';

// Finds the rows of a file's templates, and what keeps a template from being expanded.

/** The holes of one template, and its rows. */
export interface Rows {
  columns: ReadonlyMap<string, number>;
  /** One or the other. */
  values?: string[];
  list?: WordList & { file: string };
}

/** Answers with a problem, for the path, if the list cannot be had. */
export type ListFinder = (path: Operand, wanted: ReadonlySet<string>) => Rows['list'] | Problem;

/** A longer line counts as several rules. */
const RULE_BYTES = 200;

function holesNamed(text: string): Set<string> {
  return new Set(
    Array.from(text.matchAll(/\$(?:\{([\p{L}\p{M}\p{N}_ .-]+)|([\p{L}\p{M}\p{N}_]+))/gu), ([, braced, bare]) =>
      holeName((braced ?? bare).trim()),
    ),
  );
}

/** The next template out. One with no `@end` repeats nothing. */
export function outerOf(template: Template | undefined): Template | undefined {
  return template?.outer?.close ? template.outer : undefined;
}

export class Templates {
  /** A template that cannot be expanded is absent. */
  readonly rows = new Map<Template, Rows>();
  readonly problems: Problem[] = [];

  constructor(
    private readonly file: AuthoredFile,
    private readonly findList: ListFinder,
  ) {
    const { templates } = file.outline;
    for (const template of templates) this.find(template);
    this.limitSize(templates.filter(({ close }) => close));
  }

  /** The holes that a rule in the template can use, outermost first. */
  holesOf(innermost: Template | undefined): string[] {
    const holes: string[] = [];
    for (let template = innermost; template; template = outerOf(template))
      holes.unshift(...(this.rows.get(template)?.columns.keys() ?? []));
    return holes;
  }

  private find(template: Template): void {
    const { path, listed } = this.file.sources.get(template) ?? {};
    const list = path && this.findList(path, holesNamed(this.file.text.slice(template)));
    if (list && 'code' in list) return void this.problems.push(list);
    const columns = list?.columns ?? (listed && new Map([[holeName(listed.name.text), 0]]));
    if (!columns) return;
    const twice = this.holesOf(outerOf(template)).find((name) => columns.has(name));
    if (twice === undefined) return void this.rows.set(template, { columns, list, values: listed?.values });
    const { start, end } = listed?.name ?? path ?? template.head;
    const message = `A template around this one has a hole called ${twice} too. Rename one of the two.`;
    this.problems.push({ code: 'duplicate-hole', start, end, message });
  }

  private limitSize(templates: Template[]): void {
    const { bytes } = this.file.text;
    const sizes = new Map<Template | undefined, number>();
    for (let at = templates.at(0)?.start ?? bytes.length; at < bytes.length; at = nextLine(bytes, at)) {
      const [first, holder] = [skipBlanks(bytes, at), this.file.outline.templateAt(at)];
      const length = lineEnd(bytes, first) - first;
      const isRule =
        length > 0 &&
        !this.file.dialect.startsComment(bytes, first) &&
        !['for', 'end'].includes(directiveAt(bytes, first) ?? '');
      if (isRule) sizes.set(holder, (sizes.get(holder) ?? 0) + Math.ceil(length / RULE_BYTES));
    }
    for (const template of templates.toReversed()) {
      const { list, values } = this.rows.get(template) ?? {};
      const [size, outer] = [
        (list?.rowCount ?? values?.length ?? 0) * Math.max(1, sizes.get(template) ?? 0),
        outerOf(template),
      ];
      sizes.set(template, size);
      if (outer) sizes.set(outer, (sizes.get(outer) ?? 0) + size);
    }
    let total = 0;
    for (const template of templates.filter((each) => !outerOf(each))) {
      const size = sizes.get(template) ?? 0;
      if (total + size <= limits.expandedRules) {
        total += size;
        continue;
      }
      this.rows.delete(template);
      const message = `This template would make about ${plural(size, 'rule')}, and the limit for a file is ${limits.expandedRules.toLocaleString('en-US')}, so it is left out. Use attributes or choices in place of nested templates.`;
      this.problems.push({ code: 'too-many-rules', start: template.head.start, end: template.head.end, message });
    }
  }
}
