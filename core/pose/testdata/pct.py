"""Prints the poses that TestPCTEqualsASeparateCalculation holds.

The point cluster technique (Cereatti 2006; masses after Karmarkar), by other
means than pct.go: axes by power iteration on the scatter matrix, the norm of
the moments from its invariants, and epsilon by bisection.
"""
from math import dist, sqrt

SHAPE = [(80, 5, 60), (-55, 35, 110), (10, -50, 160), (50, 40, 215), (-80, -10, 270), (65, -25, 330)]
MEASURED = [(82, 4, 63), (-54, 37, 109), (22, -56, 168), (47, 41, 217), (-80, -7, 266), (69, -23, 331)]
UNIT, XYZ = [1] * 6, range(3)


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def scatter(points, masses):
    c = [dot(masses, column) / sum(masses) for column in zip(*points)]
    return c, [[dot(masses, [(p[i] - c[i]) * (p[j] - c[j]) for p in points]) for j in XYZ] for i in XYZ]


def norm(points, masses):
    """The moments are tr S - s, so their squares sum to (tr S)^2 + |S|^2."""
    _, s = scatter(points, masses)
    return sqrt(sum(s[i][i] for i in XYZ) ** 2 + sum(dot(row, row) for row in s))


def frame(points, masses, starts):
    """Each axis keeps the side of its start."""
    centre, s = scatter(points, masses)
    axes = []
    for v in starts:
        for _ in range(500):
            v = [dot(row, v) for row in s]
            for a in axes:
                v = [x - dot(a, v) * y for x, y in zip(v, a)]
            v = [x / sqrt(dot(v, v)) for x in v]
        axes.append(v)
    return centre, axes


def local(f, p):
    return [dot(a, p) - dot(a, f[0]) for a in f[1]]


rest = frame(SHAPE, UNIT, [(0, 0, 1), (1, 0, 0), (0, 1, 0)])
unit = frame(MEASURED, UNIT, rest[1])
moved = [dist(local(unit, p), local(rest, q)) for p, q in zip(MEASURED, SHAPE)]
low, high = 1, 5
for _ in range(60):
    epsilon = (low + high) / 2
    masses = [epsilon - d / max(moved) for d in moved]
    low, high = (epsilon, high) if norm(MEASURED, masses) < norm(SHAPE, UNIT) else (low, epsilon)

for name, (centre, axes) in (("{}", unit), ("{Adjusted: true}", frame(MEASURED, masses, rest[1]))):
    r = [[sum(a[i] * b[j] for a, b in zip(axes, rest[1])) for j in XYZ] for i in XYZ]
    x, _, z = zip(*r)
    origin = [centre[i] - dot(r[i], rest[0]) for i in XYZ]
    print(name + ": {" + ", ".join("r3.Vec{X: %.9f, Y: %.9f, Z: %.9f}" % tuple(v) for v in (x, z, origin)) + "},")
