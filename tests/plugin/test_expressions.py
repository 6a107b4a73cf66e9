import pytest
from pytest import approx
from qgis.core import QgsExpression
from qgis_profile import Profile
from undrained.plugin import expressions
from undrained.plugin.compat import is_null
from undrained.plugin.expressions_catalogue import formulas
from undrained.tests.qgis_helpers import make_layer, read_rows

EACH = pytest.mark.parametrize("formula", formulas(), ids=lambda formula: formula.name)


@pytest.fixture(autouse=True)
def registered(qgis_app):
    expressions.register()
    yield
    expressions.unregister()


def evaluate(text):
    expression = QgsExpression(text)
    value = expression.evaluate()
    assert not expression.hasParserError() and not expression.hasEvalError(), expression.evalErrorString()
    return None if is_null(value) else value


def in_the_group():
    return {function.name(): function for function in QgsExpression.Functions() if function.group() == "Undrained"}


@EACH
def test_the_example_in_the_help_is_true(formula):
    inputs, result = formula.example
    assert f"{evaluate(f'{formula.name}({inputs})'):.{len(result.partition('.')[2])}f}" == result
    assert f"{formula.name}({inputs})" in in_the_group()[formula.name].helpText()


@EACH
def test_null_in_gives_null_out(formula):
    inputs = formula.example[0].split(",")
    inputs += [str(field.default) for field in formula.arguments[len(inputs) :]]
    for place in range(len(inputs)):
        assert evaluate(f"{formula.name}({','.join([*inputs[:place], 'NULL', *inputs[place + 1 :]])})") is None


def test_arguments_may_be_named_or_given_as_text():
    assert evaluate("du_skempton(skempton_b:=0.5, skempton_a:=1, dsigma_3:=0, dsigma_1:='100')") == 50


@pytest.mark.parametrize(
    ("text", "words"),
    [("k0_at_rest(90)", "phi is 90, but must be"), ("su_spt('many')", "spt_n is 'many', not a number")],
)
def test_a_value_outside_physics_is_an_error(text, words):
    expression = QgsExpression(text)
    assert is_null(expression.evaluate()) and words in expression.evalErrorString()


def test_no_answer_is_null():
    assert evaluate("phi_odenstad(20, 30, 1)") is None


def test_the_field_calculator_uses_them():
    import processing

    layer = make_layer([{"c": 20, "phi": 30}, {"c": None, "phi": 30}])
    parameters = {"INPUT": layer, "FIELD_NAME": "su", "FORMULA": 'su_mohr_coulomb("c", "phi", 80, 40)'}
    output = processing.run("native:fieldcalculator", {**parameters, "OUTPUT": "TEMPORARY_OUTPUT"})["OUTPUT"]
    assert [row["su"] for row in read_rows(output)] == [approx(52.78, abs=0.005), None]


def test_unloading_takes_them_all_back_and_loading_again_works():
    expressions.unregister()
    assert not in_the_group() and QgsExpression("su_spt(1)").hasParserError()
    expressions.register()
    expressions.register()
    assert len(in_the_group()) == len(formulas()) and evaluate("su_spt(2)") == 9


def test_qgis_process_has_them_and_ends_cleanly(tmp_path):
    profile = Profile(tmp_path)
    profile.link_checkout()
    profile.enable()
    (tmp_path / "tests.csv").write_text("sample,cell,deviator\nA,50,170\n")
    found = profile.run("triaxial", TESTS="tests.csv", OUTPUT=tmp_path / "su.gpkg", REPORT=tmp_path / "report.html")
    parameters = [f"INPUT={found['OUTPUT']}", "FIELD_NAME=su_low", 'FORMULA=su_bjerrum("su", 100)', "OUTPUT=low.gpkg"]
    profile._call("run", "native:fieldcalculator", "--", *parameters)
    assert read_rows(tmp_path / "low.gpkg")[0]["su_low"] == approx(85 * 0.62)
