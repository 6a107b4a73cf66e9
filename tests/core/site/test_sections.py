import numpy as np
import pytest
from undrained.core.base.errors import InputError
from undrained.core.site.section_points import section_points
from undrained.core.site.sections import SiteSection
from undrained.core.site.traces import Trace
from undrained.tests.section_sites import ACROSS, GROUND, layered_site


def test_distances_follow_a_bent_line_and_skip_a_repeated_point():
    trace = Trace([(0, 0), (30, 40), (30, 40), (30, 60)], start=-10)
    assert (trace.start, trace.end) == (-10, 60)
    assert np.column_stack(trace.at([15, 50])) == pytest.approx(np.array([(15, 20), (30, 50)]))


def test_points_are_moved_square_on_to_the_nearest_leg_and_the_ends_run_on():
    along, off = Trace([(0, 0), (100, 0), (100, 50)]).locate([20, 103, -7, 98, 104], [-5, 30, 2, 60, -3])
    assert along == pytest.approx([20, 130, -7, 160, 100])
    assert off == pytest.approx([5, 3, 2, 2, 5])


@pytest.mark.parametrize(("end", "names"), [((9, 0), ("W", "E")), ((0, -9), ("N", "S")), ((-5, 5), ("SE", "NW"))])
def test_the_ends_are_named_by_the_compass(end, names):
    assert Trace([(0, 0), end]).compass() == names


def test_a_line_of_no_length_is_refused():
    with pytest.raises(InputError, match="no length"):
        Trace([(3, 4), (3, 4)])


def test_su_jumps_at_a_boundary_and_sand_has_none():
    day = SiteSection(layered_site(), ACROSS).on_day()
    depth, su = GROUND - day.levels, day.values("su")
    assert np.isnan(su[depth < 2]).all()
    assert su[(depth > 2) & (depth < 6)] == pytest.approx(20, rel=0.01)
    assert su[depth > 6] == pytest.approx(90, rel=0.01)
    assert np.abs(depth - 6).min() < 1e-3


def test_the_corners_of_a_bank_are_columns_however_long_the_line():
    section = SiteSection(layered_site(height=3, width=7, slope=2), Trace([(-190, 0), (170, 0)], start=-190))
    heights = np.interp([-9.5, -3.5, 3.5, 9.5], section.distance, section.finished.height)
    assert heights == pytest.approx([0, 3, 3, 0], abs=0.1)


def test_the_mesh_follows_a_cut_as_it_is_dug():
    section = SiteSection(layered_site(height=-4, width=10, slope=1, start_day=0, end_day=10), ACROSS)
    middle = np.abs(section.distance).argmin()
    for day, floor in ((5, 8), (None, 6)):
        state = section.on_day(day)
        assert state.levels[middle].max() == pytest.approx(floor)
        assert np.isfinite(state.values("du")).all()


def test_holes_are_found_with_their_offsets_the_nearest_first():
    site = layered_site(tests=[("B", 3, 17)])
    holes = SiteSection(site, ACROSS).holes
    assert [(hole.name, hole.distance, hole.offset) for hole in holes] == [("A", -30, 4), ("B", 20, 12)]
    assert holes[1].bases == pytest.approx([8, 4, -2]) and 17 in holes[1].tests.su
    assert [len(SiteSection(site, ACROSS, corridor=corridor).holes) for corridor in (5, 100)] == [1, 3]


def test_a_section_ends_with_the_holes_or_at_the_depth_asked_for():
    assert [SiteSection(layered_site(), ACROSS, depth).base for depth in (None, 30)] == pytest.approx([-2, -20])


def test_nothing_is_shown_out_of_reach_of_the_holes():
    site = layered_site()
    section = SiteSection(site, Trace([(20, -12), (2000, -12)]))
    known = np.isfinite(section.on_day().values("sigma_v_eff")).all(axis=1)
    assert (known == (section.distance <= site.ground.reach)).all()


def test_points_lie_at_the_steps_asked_for_and_at_the_end_of_the_line():
    points = section_points(SiteSection(layered_site(), ACROSS), step=30, level_step=4)
    assert sorted(set(points["distance"])) == [-40, -10, 20, 40]
    assert points["level"].tolist() == [8, 4, 0] * 4
    assert points["sigma_v"] == pytest.approx(18 * (GROUND - points["level"]))


def test_too_many_points_are_refused_before_they_are_made():
    with pytest.raises(InputError, match="larger STEP"):
        section_points(SiteSection(layered_site(), ACROSS), step=0.01, level_step=0.01)
