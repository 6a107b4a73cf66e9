"""Synthetic sections of many kinds, all sliding towards +x, with constant properties in each layer."""

import numpy as np
from undrained.core.stability.solver import Crack, Layer, Limits, Section, Surcharge


def random_section(seed):
    """A bank or a benched cut on up to six sloping layers, with or without water, a load, a crack and an earthquake."""
    random = np.random.default_rng(seed)
    ground, height = _ground(random)
    crest = ground[ground[:, 1].argmax(), 0]
    ends = ground[[0, -1], 0]
    layers, level = [_soil(random, height, None)], height
    for _ in range(random.integers(0, 6)):
        level -= height * random.choice([0.04, 0.15, 0.4, 0.8]) * random.uniform(0.7, 1.3)
        dip = random.choice([0, 1]) * random.uniform(-0.06, 0.06)
        layers.append(_soil(random, height, np.column_stack([ends, level + dip * (ends - crest)])))
    options = {}
    if random.random() < 0.5:
        water = height * random.uniform(-0.3, 0.9)
        options["piezometric_line"] = np.column_stack([ground[:, 0], np.minimum(ground[:, 1], water)])
    elif random.random() < 0.3:
        options["free_water"] = height * random.uniform(0.1, 1.2)
    if random.random() < 0.3:
        edge = ground[ground[:, 1] == height, 0].max() - random.uniform(0, 2)
        options["surcharges"] = [Surcharge(edge - random.uniform(2, 10), edge, random.uniform(10, 60))]
    if random.random() < 0.25:
        options["crack"] = Crack(height * random.uniform(0.1, 0.3), random.choice([0, np.inf]))
    if random.random() < 0.2:
        options["kh"] = random.uniform(0.05, 0.2)
    section = Section(ground, layers, base=-height * random.uniform(0.1, 2.0), **options)
    return section, Limits(direction=1, min_depth=random.choice([0.3, 0.5, 1.0]))


def _ground(random):
    height, faces = random.uniform(3, 20), random.integers(1, 4)
    levels = height * np.concatenate([[1], np.sort(random.uniform(0.15, 0.85, faces - 1))[::-1], [0]])
    points, x = [], 0.0
    for upper, lower in zip(levels, levels[1:]):
        points.append((x, upper))
        x += (upper - lower) * random.choice([0.5, 1, 1.5, 2, 3, 4])
        points.append((x, lower))
        x += height * random.uniform(0.2, 1.2)
    behind = [(-5 * height, height)]
    if random.random() < 0.3:
        width = height * random.uniform(1, 2.5)
        behind = [(-8 * height, 0), (-width - 2 * height, 0), (-width, height)]
    return np.array([*behind, *points, (x + 4 * height, 0)]), height


def _soil(random, height, top):
    gamma = random.uniform(15, 21)
    if random.random() < 0.5:
        return Layer(gamma, top, su=gamma * height * np.exp(random.uniform(np.log(0.08), np.log(0.7))))
    return Layer(gamma, top, c=random.choice([0, 0.2, 1, 2]) * height, phi=random.uniform(12, 40))
