"""Bishop's method and a search by sheer numbers, written without any of the solver's code.

It knows sloping faces, layers with constant properties, a piezometric line, surcharges and a seismic load.
"""

import numpy as np


def _at(line, x):
    return np.full(x.shape, float(line)) if np.ndim(line) == 0 else np.interp(x, *np.transpose(line))


def bishop(section, limits, head, toe, angle, slices):
    """The factor on each circle through two points of the ground, sliding towards +x; infinite if it is not allowed."""
    start, end = head + 1j * _at(section.ground, head), toe + 1j * _at(section.ground, toe)
    centre = ((start + end) / 2 + 0.5j * (end - start) / np.tan(angle))[:, None]
    radius = np.abs(start[:, None] - centre)
    turn = 2 * angle[:, None] / slices
    points = centre + (start[:, None] - centre) * np.exp(1j * turn * (np.arange(slices) + 0.5))
    x, level = points.real, points.imag
    sine, cosine = (centre.real - x) / radius, (centre.imag - level) / radius
    width, ground = radius * turn * cosine, _at(section.ground, x)

    tops = np.minimum.accumulate([ground, *(_at(layer.top, x) for layer in section.layers[1:])])
    edges = np.maximum([*tops, level], level)
    weights = np.array([layer.gamma for layer in section.layers])[:, None, None] * (edges[:-1] - edges[1:]) * width
    layer = np.maximum((tops > level).sum(axis=0) - 1, 0)
    cohesion = np.array([soil.su or soil.c or 0 for soil in section.layers])[layer]
    friction = np.tan(np.radians([soil.phi or 0 for soil in section.layers]))[layer]
    load = weights.sum(axis=0) + sum(q * width * ((x > left) & (x < right)) for left, right, q in section.surcharges)
    water = -1e9 if section.piezometric_line is None else section.piezometric_line
    effective = np.maximum(load - 9.81 * np.maximum(_at(water, x) - level, 0) * width, 0)
    seismic = section.kh * (weights * (centre.imag - (edges[:-1] + edges[1:]) / 2)).sum(axis=0) / radius
    driving = (load * sine + seismic).sum(axis=1)

    factor = np.full(len(head), 3.0)
    with np.errstate(all="ignore"):
        for _ in range(60):
            previous, m_alpha = factor, cosine + sine * friction / factor[:, None]
            factor = ((cohesion * width + effective * friction) / m_alpha).sum(axis=1) / driving
        settled = abs(factor - previous) < 1e-4
    depth = ground - level
    allowed = (depth.min(axis=1) > 0) & (depth.max(axis=1) >= limits.min_depth) & (level.min(axis=1) >= section.base)
    allowed &= (toe > head) & (head >= section.ground[0][0]) & (toe <= section.ground[-1][0])
    allowed &= (driving > 0) & (np.minimum(m_alpha, cosine).min(axis=1) > 0) & settled
    return np.where(allowed, factor, np.inf)


def lowest_factor(section, limits):
    """The best of 4,000 random circles, after 15 rounds of random moves around the best twelve."""
    random = np.random.default_rng(0)
    x = np.transpose(section.ground)[0]
    length = (x[-1] - x[0]) * np.exp(random.uniform(np.log(0.02), 0, 4000))
    head = random.uniform(x[1], x[-2], 4000) - length * random.random(4000)
    circles = np.array([head, head + length, random.uniform(0.05, 1.4, 4000)])
    circles = circles[:, np.argsort(bishop(section, limits, *circles, 30))[:12]]
    for scale in 0.12 * 0.78 ** np.arange(15):
        length = circles[1] - circles[0]
        moves = scale * random.normal(size=(3, 12, 20)) * (np.arange(20) > 0)
        tried = circles[..., None] + moves * np.array([length, length, np.ones(12)])[..., None]
        tried[2] = np.clip(tried[2], 0.01, 1.5)
        best = bishop(section, limits, *tried.reshape(3, -1), 120).reshape(12, 20).argmin(axis=1)
        circles = tried[:, np.arange(12), best]
    return bishop(section, limits, *circles, 5000).min()
