import math

from undrained.core.base.log import Log
from undrained.ui import html
from undrained.ui.figures.canvas import add_legend, new_axes, new_figure, plain

MARKUP = '<i a="b">&'


def test_text_is_escaped_once_wherever_it_stands():
    log = Log(lambda entry: None)
    log.warn(MARKUP)
    parts = [html.table([MARKUP], [[MARKUP]]), html.bullets([MARKUP, MARKUP]), html.notice(html.strong(MARKUP))]
    page = html.page(MARKUP, [*parts, MARKUP, html.log_sections(log)], MARKUP)
    assert "<i " not in page and page.count("&lt;i a=&quot;b&quot;&gt;&amp;") == 10
    assert "Warnings" in page and "Assumed" not in page


def test_numbers_have_a_true_minus_and_no_negative_zero():
    assert [html.number(value) for value in (-1.26, -0.01, math.nan, None)] == ["−1.3", "0.0", "–", "–"]


def test_a_figure_with_awkward_names_is_held_in_the_page():
    figure = new_figure()
    axes = new_axes(figure, title="$\\nosuchsymbol$ 粘土")
    axes.plot([0, 1], label=plain("_clay"))
    add_legend(axes)
    assert len(axes.get_legend().get_texts()) == 1
    assert 'src="data:image/png;base64,iVBOR' in html.figure(figure, "caption")
