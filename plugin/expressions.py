"""The soil formulas as functions of QGIS expressions, in the group Undrained."""

from __future__ import annotations

import math
from html import escape
from typing import Any

import numpy as np
from qgis.core import QgsExpression, QgsExpressionFunction, QgsMessageLog

from ..core.base.errors import InputError
from ..core.schema.checks import allowed, impossible
from ..core.schema.field import Field
from ..ui.translate import tr
from .compat import is_null
from .expressions_catalogue import Formula, formulas

GROUP = "Undrained"

_registered: list[_Function] = []
"""QGIS does not own a function from Python, and would call a freed one."""


def register() -> None:
    """Add the functions. A name that is taken already stays with its owner."""
    if _registered:
        return
    for formula in formulas():
        function = _Function(formula)
        if QgsExpression.registerFunction(function):
            _registered.append(function)
        else:
            message = tr("The expression function {name} exists already, and was left as it is.")
            QgsMessageLog.logMessage(message.format(name=formula.name), GROUP)


def unregister() -> None:
    while _registered:
        QgsExpression.unregisterFunction(_registered[-1].name())
        _registered.pop()


class _Function(QgsExpressionFunction):
    def __init__(self, formula: Formula) -> None:
        parameters = [
            QgsExpressionFunction.Parameter(field.name, field.default is not None, field.default)
            for field in formula.arguments
        ]
        super().__init__(formula.name, parameters, GROUP, _help(formula))
        self._formula = formula

    def func(self, values: list[Any], context: Any, parent: QgsExpression, node: Any) -> float | None:
        if any(is_null(value) or value == "" for value in values):
            return None
        try:
            numbers = [_number(value, field) for value, field in zip(values, self._formula.arguments)]
        except InputError as error:
            parent.setEvalErrorString(f"{self._formula.name}: {error}")
            return None
        with np.errstate(all="ignore"):
            result = float(self._formula.compute(*numbers))
        return result if math.isfinite(result) else None

    def usesGeometry(self, node: Any) -> bool:
        return False

    def referencedColumns(self, node: Any) -> set[str]:
        return set()


def _number(value: Any, field: Field) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise InputError(tr("{name} is '{value}', not a number.").format(name=field.name, value=value)) from None
    if impossible(np.asarray(number), field):
        message = tr("{name} is {value:g}, but must be {allowed}.")
        raise InputError(message.format(name=field.name, value=number, allowed=allowed(field)))
    return number


def _help(formula: Formula) -> str:
    names = [
        field.name if field.default is None else f"[{field.name}={field.default:g}]" for field in formula.arguments
    ]
    arguments = "".join(
        f'<tr><td class="argument">{field.name}</td><td>{escape(field.label)}'
        f"{f' ({field.unit})' if field.unit else ''}</td></tr>"
        for field in formula.arguments
    )
    inputs, result = formula.example
    return (
        f"<h3>{tr('function')} {formula.name}</h3>"
        f'<div class="description"><p>{escape(formula.help)} {tr("NULL in gives NULL out.")}</p></div>'
        f'<h4>{tr("Syntax")}</h4><div class="syntax"><code><span class="functionname">{formula.name}</span>'
        f"({', '.join(names)})</code></div>"
        f'<h4>{tr("Arguments")}</h4><div class="arguments"><table>{arguments}</table></div>'
        f'<h4>{tr("Example")}</h4><div class="examples"><ul><li><code>{formula.name}({inputs})</code> &rarr; '
        f"<code>{result}</code></li></ul></div>"
    )
