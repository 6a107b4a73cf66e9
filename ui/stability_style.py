"""The colours of the ratings, adapted from Okabe and Ito's palette for colour-blind readers."""

from __future__ import annotations

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import Qt

from ..core.stability.results import RATINGS
from .styles import Style, categorised_style
from .translate import tr

RATING_COLOURS = dict(zip(RATINGS, ("#b23a00", "#f0c442", "#56b4e9", "#999999")))
_LINE_WIDTHS = dict(zip(RATINGS, (1.1, 0.8, 0.5, 0.5)))  # mm


def rating_labels(target: float) -> dict[str, str]:
    labels = (
        tr("fails (below 1)"),
        tr("marginal (1 to {target:g})").format(target=target),
        tr("meets ({target:g} or more)").format(target=target),
        tr("no data"),
    )
    return dict(zip(RATINGS, labels))


def rating_style(target: float, opacity: float = 1.0) -> Style:
    """For the slips and the zones. The worse a slip, the thicker its line; a zone without data is hatched."""
    categories = [(rating, RATING_COLOURS[rating], label) for rating, label in rating_labels(target).items()]

    def apply(layer: QgsVectorLayer) -> None:
        categorised_style("rating", categories, opacity)(layer)
        renderer = layer.renderer()
        for index, category in enumerate(renderer.categories()):
            symbol = category.symbol().clone()
            if hasattr(symbol, "setWidth"):
                symbol.setWidth(_LINE_WIDTHS[category.value()])
            else:
                symbol.symbolLayer(0).setStrokeColor(symbol.color().darker(130))
                if category.value() == RATINGS[-1]:
                    symbol.symbolLayer(0).setBrushStyle(Qt.BrushStyle.DiagCrossPattern)
            renderer.updateCategorySymbol(index, symbol)

    return apply
