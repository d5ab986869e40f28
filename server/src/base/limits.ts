/** Every limit that the product states. `docs/limits.md` explains them to users. */
export const limits = {
  ruleBytes: 256 * 1024,
  sentenceWords: 1000,
  /** Rule applications and partial matches while parsing one sentence. */
  chartSteps: 20_000_000,
  /** Chains through one cycle of unary rules that are kept, per label and span. */
  unaryChains: 100,
  /** Rules that the templates of one file make, and rules that `convert` makes of a grammar. */
  expandedRules: 500_000,
  /** Ways to make the choices of one rule that `reverse` writes out. */
  variants: 10_000,
  /** Templates within templates, defaults within defaults, and choices within choices. */
  nesting: 16,
  /** Files that one grammar includes or reads as word lists, directly or through others. */
  referencedFiles: 1000,
  patternLength: 1000,
  /** The characters of a part of a word that a rule joins, or that is cut from text without spaces. */
  pieceLength: 64,
  /** Ways to apply a rule to the attribute values of its parts, for one input. */
  agreementSteps: 3_000_000,
  /** Derivations that are passed over because their finished text is already in a k-best list. */
  repeatedTexts: 20_000,
  k: 1_000_000,
  editorK: 100,
  selectionInputs: 200,
  /** A treebank with more trees is not translated as it is typed. */
  liveTrees: 200,
  /** Rules of a grammar that are compared with an input at two differences; a larger grammar is compared at one. */
  closelyComparedRules: 5000,
  /** How far down the list of translations the rank of a given one is sought. */
  rankSought: 2000,
  /** Inputs of a setup that are tried on one rule. */
  setupInputs: 2000,
  /** Files and folders that are looked at under one folder. */
  folderEntries: 200_000,
  /** Files of inputs that checks and completion draw on, and of those, how many are followed one by one and tried on rules. */
  inputFiles: 5000,
  closelyReadInputFiles: 100,
  /** Files that are not open and have their problems shown, and the size of each. */
  closedFiles: 500,
  closedFileBytes: 256 * 1024,
  /** The editor's decoding threads. */
  workers: 6,
  /** A file with more rules gets no skeletons, and its coverage lists only the rules that were used. */
  handWrittenRules: 20_000,
  /** A larger file that is not open is summed up by the worker, and not kept as a document. */
  documentBytes: 2 * 1024 * 1024,
  /** A larger file of inputs is summed up by the worker. */
  quickInputBytes: 128 * 1024,
  /** Places that one check marks in a file. */
  findingsPerCheck: 30,
  /** Entries of an outline, folding ranges and references. */
  listed: 5000,
  diagnosticsPerFile: 1000,
  /** Unpacked size of a file that is read whole: inputs, and whatever is formatted. */
  wholeFileBytes: 256 * 1024 * 1024,
  wholeFileLines: 4_000_000,
  /** One tree or sentence. */
  inputBytes: 1024 * 1024,
  /** A larger grammar is checked rule by rule, as it streams. */
  checkedWholeBytes: 32 * 1024 * 1024,
  checkedWholeLines: 1_000_000,
  /** Unpacked size of a grammar, and the memory that its rules may take before they are filtered to the input. */
  tableBytes: 64 * 2 ** 30,
  tableMemoryBytes: 1024 * 1024 * 1024,
  /** Any file in a browser, packed or unpacked. Its rules take somewhat more, and a tab that runs out of memory is lost. */
  browserFileBytes: 256 * 1024 * 1024,
  /** The work of a transducer on one tree, counted in edges. */
  stateSteps: 8_000_000,
  /** Changes of state at one node that a small cycle is followed for, beyond what the k best need. */
  cycleTurns: 32,
  /** Rules applied and words written in one translation; and where rules copy, how many of the former are listed. */
  derivationSize: 2_000_000,
  listedCopies: 10_000,
  /** Target sides that are laid over an expected translation. */
  expectationSteps: 10_000_000,
  modelOrder: 255,
  ngrams: 60_000_000,
  /** Partial translations that a search with a language model holds for one input. */
  hypotheses: 10_000_000,
  /** A sentence that is parsed under a treebank's grammar. */
  parsedWords: 150,
  forestEdges: 500_000,
  forestMargin: 1000,
  threads: 64,
  /** Rules within rules in a generated pair: by default, and at most. */
  usualDepth: 30,
  generatedDepth: 500,
  /** Words of a generated translation, pairs that `--all` holds in memory, and digits of a count. */
  generatedWords: 10_000,
  heldPairs: 5_000_000,
  countDigits: 100_000,
  /** Digits of the number of one input's derivations. */
  derivationDigits: 3000,
  /** Generated inputs that are tried for ties, and the words of each. */
  tieInputs: 400,
  tieWords: 12,
  /** Rules that are extracted at one node or phrase, and ways to attach the unlinked words of one. */
  rulesAtNode: 10_000,
  attachments: 64,
  /** Rules of one example that the editor lists, or tries as a fix; and the words of a side that it seeks a fix for. */
  offeredRules: 300,
  proposedRules: 200_000,
  repairedWords: 60,
  /** The work of the search for one example's fix, in edges built and rules packed; and the failures that one run searches. */
  repairEffort: 2_000_000,
  repairedFailures: 50,
} as const;
