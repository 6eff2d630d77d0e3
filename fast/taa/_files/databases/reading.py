"""Reads a whole relation, or its first rows, with one statement."""

from taa._files.databases.addresses import Address
from taa._files.databases.engines import connect_to
from taa._files.databases.relations import SqlRelation
from taa._files.documents import Documents
from taa._files.inspection import EXAMINED_ROWS, Inspection
from taa._files.options import ReadOptions
from taa._files.table import checked_rows, documents_of


def read_database(address: Address, options: ReadOptions) -> Documents:
    with connect_to(address, query=options.query) as connection:
        relation = SqlRelation.found(connection, options)
        layout, names = relation.roles(connection, options), list(relation.names)
        relation.include(connection, names)
        batches = list(checked_rows(relation.rows(connection, names), layout, names))
    relation.require_rows(sum(rows.frame.height for rows in batches))
    return documents_of(batches, layout, needs_rows=False)


def inspect_database(address: Address, options: ReadOptions) -> Inspection:
    with connect_to(address, query=options.query) as connection:
        relation = SqlRelation.found(connection, options)
        relation.order_by_id(connection, options)
        relation.include(connection, relation.names)
        batches = list(relation.rows(connection, relation.names, limit=EXAMINED_ROWS + 1))
    relation.require_rows(sum(rows.frame.height for rows in batches))
    found = Inspection(relation.origin)
    found.examine(iter(batches), options)
    return found
