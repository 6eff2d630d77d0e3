"""A topic model in a saved file: its two arrays, and what `transform` needs besides."""

from collections.abc import Callable
from typing import Any

from taa._analyses.topic_models import TopicModel, fitted
from taa._arrays import REAL, Array, require_array, sparse_cells
from taa._exchange.saved.archive import JsonObject, require


def write_model(model: TopicModel, write_array: Callable[[Array], JsonObject]) -> JsonObject:
    for a in model:
        require_array(a, "save")
    node: JsonObject = {name: write_array(a) for name, a in model._asdict().items()}
    if (fit := model._fit) is None:
        return node | {"method": None, "parameters": None}
    return node | {"method": fit.method, "parameters": write_array(fit.parameters)}


def read_model(node: Any, read_array: Callable[[JsonObject], Array]) -> TopicModel:
    shares, weights = read_array(node["document_topics"]), read_array(node["topic_terms"])
    if (method := node["method"]) is None:
        return TopicModel(shares, weights)
    require(method in ("nmf", "lda"), "its model has an unknown method")
    parameters = read_array(node["parameters"])
    for a in (shares, weights, parameters):
        require(a.semiring == REAL, "its model is not in REAL")
        require((sparse_cells(a).values >= 0).all(), "its model has a negative weight")
    require(weights.rows and shares.columns == weights.rows, "its arrays disagree on the topics")
    require(parameters.shape[0] == 1, "its model's parameters are not one row")
    if method == "nmf":
        require(parameters.columns <= weights.columns, "its model has an idf for an unknown term")
    else:
        is_complete = parameters.columns == weights.rows and parameters.nnz == weights.shape[0]
        require(is_complete, "its model does not have a prior for each topic")
    return fitted(shares, weights, method, parameters)
