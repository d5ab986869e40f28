import { inserting, removing, replacing, type Change } from '../../documents/edits';
import { nameSpanOf } from '../../documents/occurrences';
import type { RuleDocument } from '../../documents/rule-document';
import { variablesOf, type Part, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { Proposal } from '../fix-site';

/** Ways to make the variables of one rule pair up. */
export class VariableFixes {
  constructor(
    private readonly document: RuleDocument,
    private readonly rule: RuleSyntax,
  ) {}

  private get unused(): Part[] {
    const used = variablesOf(this.rule.target).map(({ number }) => number);
    return variablesOf(this.rule.source).filter(({ number }) => !used.includes(number));
  }

  private get unbound(): Part[] {
    const bound = variablesOf(this.rule.source).map(({ number }) => number);
    return variablesOf(this.rule.target).filter(({ number }) => !bound.includes(number));
  }

  unboundAt(part: Part): Proposal[] {
    const { text, dialect } = this.document;
    const { source } = this.rule;
    const written = text.slice(part);
    const binding = dialect.spelling.variable(part.number, part.text || 'X');
    const quoting: Proposal[] = dialect.hasTrees
      ? [[`Quote ${written} as a word`, replacing(part, `"${written}"`)]]
      : [];
    const last = source[source.length - (dialect.hasTrees ? 2 : 1)];
    return [
      ...this.redirections(part),
      [`Bind ${binding} on the source side`, inserting(last.end, ` ${binding}`)],
      [`Remove ${written} from the target side`, removing(text, part)],
      ...quoting,
    ];
  }

  unusedAt(part: Part): Proposal[] {
    const { text } = this.document;
    const name = this.nameOf(part);
    const glued = this.rule.target.find(
      (word) =>
        word.kind === Kind.Word &&
        text.slice(word).startsWith(name) &&
        /^\p{P}+$/u.test(text.slice(word).slice(name.length)),
    );
    const spacing: Proposal[] = glued
      ? [[`Put a space after ${name}`, inserting(glued.start + Buffer.byteLength(name), ' ')]]
      : [];
    return [
      ...spacing,
      ...this.unbound.map((other): Proposal => [`Change ${text.slice(other)} to ${name}`, replacing(other, name)]),
      [`Add ${name} to the target side`, inserting(this.targetEnd, ` ${name}`)],
      [`Remove ${text.slice(part)} from the source side`, removing(text, part)],
    ];
  }

  repeatedAt(part: Part): Proposal[] {
    const { text, dialect } = this.document;
    const { source, target } = this.rule;
    if (!source.includes(part))
      return [...this.redirections(part), [`Remove this ${text.slice(part)}`, removing(text, part)]];

    const waiting = this.unbound.at(0);
    const number = waiting?.number ?? Math.max(...variablesOf([...source, ...target]).map((other) => other.number)) + 1;
    const written = text.slice(part);
    const renamed = written.includes('{')
      ? written.replace(dialect.hasTrees ? /\d+/ : /(,\d+)?\]$/, dialect.hasTrees ? `${number}` : `,${number}]`)
      : dialect.spelling.variable(number, part.text);
    const name = this.nameOf({ ...part, number });
    const second = variablesOf(target)
      .filter((other) => other.number === part.number)
      .at(1);
    const onTarget = waiting ? [] : [second ? replacing(second, name) : inserting(this.targetEnd, ` ${name}`)];
    return [[`Renumber as ${renamed}`, replacing(part, renamed), ...onTarget]];
  }

  mismatchAt(part: Part): Proposal[] {
    const partner = variablesOf(this.rule.source).find(({ number }) => number === part.number);
    if (!partner) return [];
    const { text, dialect } = this.document;
    const relabelling = (from: Part, { text: label }: Part, side: string): Proposal => [
      `Change ${text.slice(from)} to ${dialect.spelling.variable(from.number, label)} on the ${side} side`,
      replacing(from.symbol, label),
    ];
    return [...this.relinkings(), relabelling(part, partner, 'target'), relabelling(partner, part, 'source')];
  }

  /** Numbers the source variables in order. Nothing, if they are. */
  renumbering(): Change[] {
    const { text, dialect } = this.document;
    const bound = variablesOf(this.rule.source).map(({ number }) => number);
    const first = dialect.hasTrees && bound.includes(0) ? 0 : dialect.spelling.firstNumber;
    return variablesOf([...this.rule.source, ...this.rule.target]).flatMap((part) => {
      const number = first + bound.indexOf(part.number);
      const renumbered = text.slice(part).replace(dialect.hasTrees ? /\d+/ : /(?<=[[,])\d+(?=\]$)/, String(number));
      return renumbered === text.slice(part) ? [] : [replacing(part, renumbered)];
    });
  }

  private get targetEnd(): number {
    return this.rule.target.at(-1)?.end ?? this.rule.targetStart;
  }

  private nameOf({ number, text }: Part): string {
    return this.document.dialect.variableName(number, text);
  }

  /** Takes the labels to be right and the numbers wrong, where the labels leave only one way to link. */
  private relinkings(): Proposal[] {
    const { document, rule } = this;
    const bound = variablesOf(rule.source);
    const wrong = variablesOf(rule.target).filter((part) =>
      bound.some(({ number, text }) => number === part.number && part.text !== '' && text !== part.text),
    );
    const free = bound.filter(({ number }) => wrong.some((part) => part.number === number));
    const links = wrong.flatMap((part) => {
      const [partners, span] = [free.filter(({ text }) => text === part.text), nameSpanOf(document, part)];
      return span && partners.length === 1 ? [{ span, partner: partners[0] }] : [];
    });
    if (new Set(links.map(({ partner }) => partner)).size < wrong.length) return [];
    const { hasTrees, spelling } = document.dialect;
    const result = links.map(({ partner }) => spelling.variable(partner.number, partner.text)).join(' ');
    const changes = links.map(({ span, partner }) => replacing(span, `${hasTrees ? 'x' : ''}${partner.number}`));
    return [[`Swap the numbers: ${result}`, ...changes]];
  }

  private redirections(part: Part): Proposal[] {
    return this.unused.map((other) => [
      `Change ${this.document.text.slice(part)} to ${this.nameOf(other)}`,
      replacing(part, this.nameOf(other)),
    ]);
  }
}
