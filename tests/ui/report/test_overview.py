import numpy as np
from undrained.core.base.grid import Grid
from undrained.ui.report.overview import Overview


def test_a_long_map_is_shrunk_without_losing_its_weakest_cell_or_band():
    grid, su = Grid(0, 30, 1.0, 30, 1200), np.random.default_rng(1).uniform(20, 90, (30, 1200, 9))
    su[:, 600:, 0], su[17, 1001, 7] = np.nan, 3.0
    overview = Overview(grid, np.arange(9.0), "depth")
    for tile in grid.tiles(16):
        row, column = grid.offset(tile)
        overview.add(tile, su[row : row + 16, column : column + 16].reshape(-1, 9))
    pictures = overview.choose_pictures()
    assert len(pictures) == 6
    np.testing.assert_array_equal(pictures[7], su[..., 7].reshape(10, 3, 400, 3).min(axis=(1, 3)))
    np.testing.assert_allclose(overview.mean, np.nanmean(su, axis=(0, 1)))
    assert overview.lowest[7] == 3 and overview.cells[:2].tolist() == [18_000, 36_000]
