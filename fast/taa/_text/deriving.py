"""The steps of a plan that derive one corpus from another: its sentences, or one of its layers."""

from typing import TYPE_CHECKING

from taa._primitives.batches import Batches, Each, Fold, Way, Whole
from taa._primitives.declaration import Call, primitive
from taa._text.corpus import Corpus
from taa._text.layers import Layer, note_empty_layer
from taa._text.selecting import CORPUS, require_corpus, row_by_row

if TYPE_CHECKING:
    import polars as pl


def _sentences_on_batches(call: Call, batches: Batches) -> Way:
    if call.may_restore:
        return Whole("a step may bring back sentences, whose metadata batches would have dropped")
    return Each()


@primitive(CORPUS, CORPUS, on_batches=_sentences_on_batches)
def sentences(corpus: Corpus) -> Corpus:
    return require_corpus(corpus, ".sentences").sentences()


def _tokens_on_batches(call: Call, batches: Batches) -> Way:
    way = Each(run=Corpus._layer, aside=Fold(sum, finish=note_empty_layer))
    return row_by_row(way, call["where"])


@primitive(CORPUS, CORPUS, on_batches=_tokens_on_batches)
def tokens(corpus: Corpus, layer: Layer, where: "str | pl.Expr | None" = None) -> Corpus:
    return require_corpus(corpus, ".tokens").tokens(layer, where)
