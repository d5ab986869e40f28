"""Parses sentences with NLTK's feature chart parser. Takes a JSON file of grammars with their sentences, and prints the trees of each sentence."""
import json
import sys

from nltk.grammar import FeatureGrammar
from nltk.parse.featurechart import FeatureChartParser


def shape(tree):
    if isinstance(tree, str):
        return tree
    label = tree.label()
    return f"<{label['rule']} {' '.join(shape(child) for child in tree)} >"


for job in json.load(open(sys.argv[1], encoding="utf-8")):
    grammar = FeatureGrammar.fromstring(job["grammar"])
    parser = FeatureChartParser(grammar)
    vocabulary = {item for rule in grammar.productions() for item in rule.rhs() if isinstance(item, str)}
    for sentence in job["sentences"]:
        words = sentence.split()
        known = vocabulary.issuperset(words)
        print(json.dumps(sorted({shape(tree) for tree in parser.parse(words)}) if known else []))
