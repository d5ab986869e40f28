import type { Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import type { SourceText } from '../../base/source-text';
import { quote } from '../../base/wording';
import type { Declarations } from '../../model/grammar/details';
import type { Dialect } from '../dialects/dialect';
import {
  listsValues,
  Outline,
  pathOf,
  VERSION_LINE,
  type Directive,
  type DirectiveName,
  type Operand,
  type Template,
} from './directives';
import { NAME } from './terms';

// What a file of version 2 says in its directives: its attributes, its templates, and the files that it names.

interface AttributeDeclaration {
  name: Operand;
  values: Operand[];
}

/** Where the rows of a template come from. Neither is set if its first line has an error. */
interface TemplateSource {
  path?: Operand;
  listed?: { name: Operand; values: string[] };
}

export const HOLE_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;
const TOP_LEVEL: readonly DirectiveName[] = ['attribute', 'include', 'text', 'allow'];

export class AuthoredFile {
  readonly outline: Outline;
  readonly attributes: AttributeDeclaration[] = [];
  readonly includes: Operand[] = [];
  readonly sources = new Map<Template, TemplateSource>();
  readonly problems: Problem[] = [];
  textMode: Declarations['text'];

  constructor(
    readonly text: SourceText,
    readonly dialect: Dialect,
  ) {
    this.outline = new Outline(text.bytes);
    for (const directive of this.outline.directives) this.read(directive);
    for (const template of this.outline.templates) this.sources.set(template, this.sourceOf(template));
  }

  /** The paths of its word lists. */
  get lists(): Operand[] {
    return [...this.sources.values()].flatMap(({ path }) => path ?? []);
  }

  private report({ start, end }: Span, message: string, suggestion?: string): void {
    this.problems.push({ code: 'bad-directive', start, end, message, ...(suggestion !== undefined && { suggestion }) });
  }

  private read(directive: Directive): void {
    const { name, arguments: words } = directive;
    const all = words.length > 0 ? { start: words[0].start, end: words[words.length - 1].end } : directive;
    const said = words.map(({ text }) => text).join(' ');
    if (TOP_LEVEL.includes(name) && this.outline.templateAt(directive.start)?.close)
      this.report(directive, `@${name} cannot stand in a template. Move it above the @for.`);
    else if (name === 'attribute') this.readAttribute(directive);
    else if (name === 'include') {
      const path = pathOf(this.text.bytes, directive);
      if (path) this.includes.push(path);
      else this.report(directive, 'Name the grammar to include, as in @include verbs.scfg.');
    } else if (name === 'text') {
      if (said === '' || said === 'input')
        this.textMode = said === 'input' || this.textMode === 'input' ? 'input' : 'both';
      else this.report(all, 'Write @text, or @text input to leave the output as the rules wrote it.');
    } else if (name === 'allow') {
      if (!/^((copy|delete)[ ,]*)+$/.test(said))
        this.report(all, 'Write @allow copy, @allow delete, or @allow copy delete.');
    } else if (name === 'treeloom') {
      if (directive !== this.outline.directives[0])
        this.report(directive, 'This file has its @treeloom line already. Delete this one.', '');
      else if (said !== '2')
        this.report(
          directive,
          'This release of Treeloom reads version 2 of the rule language. Write @treeloom 2.',
          VERSION_LINE,
        );
    } else if (name === 'end') {
      if (!this.outline.templateAt(directive.start - 1))
        this.report(directive, 'This @end closes no @for. Delete it.', '');
      else if (said !== '') this.report(all, 'Nothing follows @end on its line.', '');
    }
  }

  private readAttribute(directive: Directive): void {
    const [name, ...values] = directive.arguments;
    const odd = directive.arguments.find(({ text }) => !NAME.test(text) || text.endsWith(':'));
    const plain = directive.arguments.flatMap(({ text }) => text.split(/[=|,{}:]/)).filter(Boolean);
    if (odd) {
      const meant =
        plain.length > 1 && plain.every((word) => NAME.test(word)) ? `@attribute ${plain.join(' ')}` : undefined;
      this.report(
        directive,
        `${quote(odd.text)} cannot be a name or a value. Part them by spaces alone, as in @attribute num sg pl.`,
        meant,
      );
    } else if (values.length === 0)
      this.report(directive, 'An attribute needs a name and its values, as in @attribute num sg pl.');
    else this.attributes.push({ name, values });
  }

  private sourceOf({ head, close, depth }: Template): TemplateSource {
    const [name, , ...values] = head.arguments;
    if (!close)
      this.report(
        head,
        'This @for has no @end, so its rules with holes are left out. Add @end after the last of them.',
      );
    else if (depth > limits.nesting) this.report(head, `Templates nest no deeper than the limit of ${limits.nesting}.`);
    else if (head.arguments.length === 0)
      this.report(head, 'Write @for FILE, as in @for nouns.csv, or @for NAME in VALUE VALUE.');
    else if (!listsValues(head)) return { path: pathOf(this.text.bytes, head) };
    else if (!HOLE_NAME.test(name.text))
      this.report(
        name,
        `A hole's name has letters, digits and "_", with no "$" here.`,
        /^\$\w+$/.test(name.text) ? name.text.slice(1) : undefined,
      );
    else if (values.length === 0) this.report(head, `List the values after "in", as in @for ${name.text} in sg pl.`);
    else
      return {
        listed: { name, values: values.map(({ text }) => text.replace(/\\([|${}()&\\])/g, '$1').normalize('NFC')) },
      };
    return {};
  }
}
