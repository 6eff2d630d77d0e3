"""How a key set shows itself, by its first and last keys."""

from taa._base.dispatch import operation
from taa._base.grids import ends, html_grid
from taa._base.labels import label, quantity
from taa._keys.base import KeySet
from taa._keys.positions import fit


def key_labels(keys: KeySet, positions: list[int | None]) -> dict[int | None, str]:
    """The label of the key at each position that is not None."""
    present = [position for position in positions if position is not None]
    found = keys._keys(fit(present, keys.size)) if present else []
    return dict(zip(present, map(label, found), strict=True))


@operation
def key_set_text(keys: KeySet) -> str:
    positions = ends(keys.size, 12)
    labels = key_labels(keys, positions)
    return f"{_size(keys)}: {{{', '.join(labels.get(at, '…') for at in positions)}}}"


@operation
def key_set_html(keys: KeySet) -> str:
    positions = ends(keys.size, 20)
    labels = key_labels(keys, positions)
    rows = [["⋮", "⋮"] if at is None else [label(at + 1), labels[at]] for at in positions]
    return html_grid(_size(keys), [["", "key"], *rows], [])


def _size(keys: KeySet) -> str:
    return "1 key" if keys.size == 1 else f"{quantity(keys.size)} keys"
