"""Writes robot/publish/outlines.json.gz from Natural Earth, as the npm package world-atlas 2.0.2 ships it.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python -m tests.tools.make_outlines package/countries-10m.json
"""

import gzip
import json
import sys
from itertools import accumulate, pairwise
from math import hypot
from pathlib import Path

from robot.publish.outlines import DATA, STEPS_PER_DEGREE

SOURCE = "Natural Earth 4.1.0, 1:10m Admin 0 (public domain), through world-atlas 2.0.2 by Mike Bostock (ISC)"
# West, south, east, north, and how far in degrees a simplified line may stray there.
DETAIL = [((6, 35, 19, 48), 0.006), ((-12, 30, 42, 64), 0.02), ((-180, -90, 180, 90), 0.2)]


def tolerance(point):
    x, y = point
    return next((t for (w, s, e, n), t in DETAIL if w <= x <= e and s <= y <= n), DETAIL[-1][1])


def offset(point, start, end):
    """The distance of a point from the line through two others."""
    (x, y), (x1, y1), (x2, y2) = point, start, end
    length = hypot(x2 - x1, y2 - y1)
    return abs((x2 - x1) * (y1 - y) - (x1 - x) * (y2 - y1)) / length if length else hypot(x - x1, y - y1)


def simplify(points):
    """Douglas and Peucker's method. It is applied to arcs, so that neighbours keep the same border."""
    if len(points) < 3:
        return points
    inner = enumerate(points[1:-1], 1)
    worst, at = max((offset(point, points[0], points[-1]) / tolerance(point), at) for at, point in inner)
    if worst <= 1:
        return [points[0], points[-1]]
    return simplify(points[: at + 1])[:-1] + simplify(points[at:])


def read_arcs(topology):
    (scale_x, scale_y), (left, bottom) = topology["transform"]["scale"], topology["transform"]["translate"]
    for arc in topology["arcs"]:
        xs, ys = (accumulate(axis) for axis in zip(*arc, strict=True))
        yield simplify([(x * scale_x + left, y * scale_y + bottom) for x, y in zip(xs, ys, strict=True)])


def join(numbers, arcs):
    """A ring in whole steps. One that crosses the 180th meridian runs on past it."""
    ring = []
    for number in numbers:
        for x, y in arcs[number] if number >= 0 else reversed(arcs[~number]):
            if ring:
                x += 360 * round((ring[-1][0] / STEPS_PER_DEGREE - x) / 360)
            point = round(x * STEPS_PER_DEGREE), round(y * STEPS_PER_DEGREE)
            if not ring or point != ring[-1]:
                ring.append(point)
    turns = 360 * STEPS_PER_DEGREE * round(sum(x for x, _ in ring) / len(ring) / STEPS_PER_DEGREE / 360)
    return [(x - turns, y) for x, y in ring]


def differences(ring):
    return [step for (x1, y1), (x2, y2) in pairwise([(0, 0), *ring]) for step in (x2 - x1, y2 - y1)]


def main(source):
    topology = json.loads(Path(source).read_text(encoding="utf-8"))
    arcs = list(read_arcs(topology))
    countries = {}
    for shape in topology["objects"]["countries"]["geometries"]:
        polygons = shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]
        rings = [join(outer, arcs) for outer, *_holes in polygons]
        name = shape["properties"]["name"]
        if name != "Antarctica" and (kept := [differences(ring) for ring in rings if len(ring) > 3]):
            countries[name] = kept
    text = json.dumps({"source": SOURCE, "countries": countries}, separators=(",", ":"), sort_keys=True)
    DATA.write_bytes(gzip.compress(text.encode(), mtime=0))
    print(f"{DATA}: {len(countries)} countries, {DATA.stat().st_size:,} bytes")


if __name__ == "__main__":
    main(sys.argv[1])
