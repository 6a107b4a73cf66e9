import numpy as np
from undrained.core.base.grid import Grid


def test_cells_run_from_the_north_west_corner():
    grid = Grid.covering((100, 200, 125, 220), 10)
    assert grid.shape == (2, 3)
    assert grid.bounds == (100, 200, 130, 220)
    assert np.transpose(grid.points()).tolist() == [[x, y] for y in (215, 205) for x in (105, 115, 125)]


def test_rounding_error_adds_no_cell():
    assert Grid.covering((0, 0, 0.1 + 0.2, 2.1), 0.3).shape == (7, 1)


def test_tiles_hold_every_cell_once():
    grid = Grid(400_000.3, 300_000.7, 0.1, 37, 50)
    times = np.zeros(grid.shape)
    for tile in grid.tiles(16):
        row, column = grid.offset(tile)
        times[row : row + tile.rows, column : column + tile.columns] += 1
        np.testing.assert_allclose(tile.x, grid.x[column : column + tile.columns], rtol=0, atol=1e-9)
    assert (times == 1).all()
