#!/usr/bin/python3
"""Check solidgait's global optimisation against SciPy's SLSQP, and time both.

    /usr/bin/python3 core/multibody/crosscheck/slsqp.py [TRIAL ...]

SLSQP gets the problem as Duprey, Cheze and Dumas (2010) state it: twelve
natural coordinates per segment, the cost of eq. 2, six rigid-body constraints
per segment and the joint constraints of eq. 3 to 7, in metres, with analytic
Jacobians, started in each frame from the marker-built segments. The cost also
has solidgait's priors on the foot's roll and on the parallel knee's flexion.
It shares with solidgait the calibrated markers, the postures of calibration,
the axes of the roll prior and the geometry files, and calibrates the joints itself.

The problem has several minima, and SLSQP is not held to one assembly of the
knee. Where it ends elsewhere than solidgait, the frame is counted by what it
found, and it is started again about two degrees and 5 mm from solidgait's
solution, to which it must return.

Without arguments it takes the walks of ../shared/data/vicon-cases.json. The
exit status is 1 if a segment differs by more than 0.01 degrees or if
solidgait is less than 2,000 times faster for SSS or PPS.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from collections import Counter, defaultdict
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
from scipy.optimize import fsolve, minimize
from scipy.spatial.transform import Rotation

ROOT = Path(__file__).resolve().parents[3]
MM = 1e-3
SUBTALAR = np.array([0.781, 0.600, -0.120]) / np.linalg.norm([0.781, 0.600, -0.120])
MOST_EXTERNAL = 31.07  # degrees of rotation of the Feikes knee, at the end of its range
REFERENCE_SHANK = 390.7 * MM
TETHER_WEIGHT, TETHER_SLACK = (10 * MM / np.radians(5)) ** 2, np.sin(np.radians(5))
X, Y, Z = np.eye(3)


def vector(v):
    return np.array([v["X"], v["Y"], v["Z"]])


def rotation(pose):
    return np.column_stack([vector(pose["R"][axis]) for axis in "XYZ"])


def matrix(r, t=(0, 0, 0)):
    return np.block([[r, np.reshape(t, (3, 1))], [np.zeros(3), 1]])


def assemble(geometry, sequence, angle):
    """Return a mechanism's pose, in mm, at an angle about Z, followed there from neutral."""

    def pose(x, z):
        return matrix(Rotation.from_euler(sequence, [z, *x[:2]]).as_matrix(), x[2:])

    def errors(x, z):
        p = pose(x, z)

        def span(above, below):
            return above - p[:3, :3] @ below - p[:3, 3]

        return np.hstack(
            [span(e["proximal"], e["distal"]) for e in geometry.get("pivot", [])]
            + [span(e["centre"], e["point"]) @ p[:3, :3] @ e["normal"] - e["radius"] for e in geometry.get("contact", [])]
            + [np.linalg.norm(span(e["proximal"], e["distal"])) - e["length"] for e in geometry.get("ligament", [])]
        )

    x = np.zeros(5)
    for z in np.linspace(0, angle, 2 + int(abs(angle) / 0.2))[1:]:
        x = fsolve(errors, x + 1e-3, z, xtol=1e-12, full_output=True)[0]
    return pose(x, angle)


class Segment:
    """A segment's interpolation matrices, over the coordinates of all segments."""

    def __init__(self, data, index, count):
        self.data, self.part, self.side = data, data["Part"], data["Side"]
        self.blocks = np.eye(12 * count)[12 * index : 12 * index + 12].reshape(4, 3, -1)
        self.torsion = Rotation.from_rotvec(data["Twist"] * Z).as_matrix()
        self.proximal = 0.1 * Z if self.part == "pelvis" else MM * vector(data["Proximal"])
        self.w = self.torsion @ -Y if self.part == "shank" else -Y
        self.basis = np.column_stack([X, self.proximal, self.w])

    def direction(self, local):
        u, p, d, w = self.blocks
        n = np.linalg.solve(self.basis, local)
        return n[0] * u + n[1] * (p - d) + n[2] * w

    def point(self, local):
        return self.blocks[1] + self.direction(local - self.proximal)

    def coordinates(self, key, frame):
        pose = self.data[key][frame]
        r, t = rotation(pose), MM * vector(pose["T"])
        return np.concatenate([r @ X, r @ self.proximal + t, t, r @ self.w])

    def attitude(self, q):
        return np.column_stack([self.direction(axis) @ q for axis in (X, Y, Z)])

    def anatomical(self, v, end):
        """Turn a right limb's anterior, proximal, lateral vector into this segment's frame."""
        upright = np.array([v[0], self.side * v[2], v[1]])
        if self.part == "foot":
            return np.array([upright[2], upright[1], -upright[0]])
        return self.torsion @ upright if (self.part, end) == ("shank", "distal") else upright

    def bone(self, end):
        """Return the frame of a joint's geometry in this segment, before calibration."""
        axes = np.column_stack([self.anatomical(axis, end) for axis in (X, Y, Z)])
        return matrix(axes, self.proximal if end == "proximal" else np.zeros(3))

    def postures(self):
        return [matrix(rotation(p), MM * vector(p["T"])) for p in self.data["Postures"]]


class Problem:
    """Constraints of the form q.A.q + b.q = c, and the markers' interpolation."""

    def __init__(self, data):
        count = len(data["Segments"])
        self.segments = [Segment(s, i, count) for i, s in enumerate(data["Segments"])]
        self.size, self.rows, self.rolls, self.tethers = 12 * count, [], [], []
        for s in self.segments:
            for i in range(3):
                for j in range(i, 3):
                    a, b = s.basis[:, i], s.basis[:, j]
                    self.product(s.direction(a), s.direction(b), a @ b)
        ankle, self.knee, _ = data["Set"]
        pelvis, legs = self.segments[0], self.segments[1:]
        for thigh, shank, foot in zip(legs[::3], legs[1::3], legs[2::3]):
            self.coincide(pelvis.point(MM * vector(thigh.data["Hip"])), thigh.blocks[1])
            size = np.linalg.norm(shank.proximal) / REFERENCE_SHANK
            self.joint(self.knee, "feikes", thigh, shank, size)
            self.joint(ankle, "di-gregorio", shank, foot, size)
            if (roll := foot.data["Roll"]) and ankle != "P":
                lever = MM * roll["Lever"] * (3 if ankle == "U" else 1)
                self.rolls.append((shank.direction(vector(roll["Axis"])), foot.direction(vector(roll["Normal"])), lever**2, 0))
        self.a, self.b, self.c = (np.array(column) for column in zip(*self.rows))
        self.n = np.vstack([s.point(MM * vector(p)) for s in self.segments for p in s.data["Local"]])

    def product(self, left, right, value):
        self.rows.append(((left.T @ right + right.T @ left) / 2, np.zeros(self.size), value))

    def coincide(self, left, right):
        self.rows += [(np.zeros((self.size, self.size)), row, 0) for row in left - right]

    def joint(self, letter, geometry, upper, lower, size):
        if letter == "P":
            self.mechanism(tomllib.loads((ROOT / f"assets/joints/{geometry}.toml").read_text()), upper, lower, size)
            return
        self.coincide(upper.blocks[2], lower.blocks[1])
        w, axis = upper.blocks[3], np.mean([p[:3, :3].T @ upper.w for p in lower.postures()], axis=0)
        if letter == "H":
            axis /= np.linalg.norm(axis)
            self.product(w, lower.blocks[1] - lower.blocks[2], axis @ lower.proximal)
            self.product(w, lower.blocks[0], axis @ X)
        if letter == "U":
            subtalar = lower.anatomical(SUBTALAR, "proximal")
            self.product(w, lower.direction(subtalar), axis @ subtalar)

    def seat(self, geometry, upper, lower, size):
        """Return the two frames of a mechanism that allows the mean posture of calibration."""
        sequence = "ZXY" if geometry["joint"] == "knee" else "ZYX"
        above, below = upper.bone("distal"), lower.bone("proximal")

        def joints():
            poses = [np.linalg.inv(above) @ p @ below for p in lower.postures()]
            return [(p, Rotation.from_matrix(p[:3, :3]).as_euler(sequence)[0]) for p in poses]

        if geometry["joint"] == "knee":
            above = above @ matrix(Rotation.from_rotvec(max(0, *(z for _, z in joints())) * Z).as_matrix())
        rests = []
        for p, z in joints():
            allowed = assemble(geometry, sequence, z)
            allowed[:3, 3] *= size * MM
            rests.append(np.linalg.inv(p) @ allowed)
        _, y, z, t = np.mean(rests, axis=0)[:3].T
        x = np.cross(y, z)
        axes = np.column_stack([v / np.linalg.norm(v) for v in (x, np.cross(z, x), z)])
        return above, below @ matrix(axes, t)

    def mechanism(self, geometry, upper, lower, size):
        above, below = self.seat(geometry, upper, lower, size)
        unit = size * MM

        def span(a, b):
            return upper.point(above[:3] @ [*np.multiply(unit, a), 1]) - lower.point(below[:3] @ [*np.multiply(unit, b), 1])

        for e in geometry.get("pivot", []):
            self.coincide(span(e["proximal"], e["distal"]), 0)
        for e in geometry.get("contact", []):
            assert e["sphere_on"] == "proximal"
            self.product(span(e["centre"], e["point"]), lower.direction(below[:3, :3] @ e["normal"]), unit * e["radius"])
        for e in geometry.get("ligament", []):
            ligament = span(e["proximal"], e["distal"])
            self.product(ligament, ligament, (unit * e["length"]) ** 2)
        if geometry["joint"] == "knee":
            self.tethers.append((upper, lower, below[:3, 1]))

    def priors(self, frame):
        """Return two directions, a weight and a slack for each prior on their scalar product."""
        priors = list(self.rolls)
        for thigh, shank, up in self.tethers:
            across = np.cross(Y, rotation(thigh.data["Direct"][frame]).T @ rotation(shank.data["Direct"][frame]) @ up)
            priors.append((thigh.direction(across / np.linalg.norm(across)), shank.direction(up), TETHER_WEIGHT, TETHER_SLACK))
        return priors

    def cost(self, q, seen, priors):
        miss = self.n @ q - seen
        cost, gradient = miss @ miss, 2 * miss @ self.n
        for left, right, weight, slack in priors:
            a, b = left @ q, right @ q
            excess = a @ b - min(slack, max(-slack, a @ b))
            cost, gradient = cost + weight * excess**2, gradient + 2 * weight * excess * (b @ left + a @ right)
        return cost, gradient

    def coordinates(self, key, frame):
        return np.concatenate([s.coordinates(key, frame) for s in self.segments])

    def markers(self, frame):
        return MM * np.concatenate([vector(path[frame]) for s in self.segments for path in s.data["Markers"]])

    def residuals(self, q):
        return (self.a @ q + self.b) @ q - self.c

    def solve(self, frame, q):
        """Return the solution from q, and the seconds that it took to reach ftol 1e-12."""
        seen, priors = self.markers(frame), self.priors(frame)
        constraints = {"type": "eq", "fun": self.residuals, "jac": lambda q: 2 * self.a @ q + self.b}

        def run(q, scale, ftol):
            def cost(q):
                value, gradient = self.cost(q, seen, priors)
                return scale * value, scale * gradient

            options = {"ftol": ftol, "maxiter": 300}
            return minimize(cost, q, jac=True, method="SLSQP", constraints=constraints, options=options).x

        began = time.process_time()
        q = run(q, 1, 1e-12)
        seconds = time.process_time() - began
        # The flattest directions need more digits than that. This is not timed.
        return run(q, 1e3, 1e-13), seconds

    def elsewhere(self, q, frame):
        """Say what SLSQP found at q, which is not solidgait's solution."""
        if not np.abs(self.residuals(q)).max() < 1e-9:
            return "no solution"
        for thigh, shank in zip(self.segments[1::3], self.segments[2::3]):
            turn = Rotation.from_matrix(thigh.attitude(q).T @ shank.attitude(q))
            if self.knee == "P" and thigh.side * turn.as_euler("YXZ", degrees=True)[2] > MOST_EXTERNAL:
                return "a knee beyond its range or in another assembly"
        its, ours = (self.cost(x, self.markers(frame), self.priors(frame))[0] for x in (q, self.coordinates("Solved", frame)))
        return "a higher minimum" if its > ours else "a LOWER minimum"

    def compare(self, frame):
        """Return the difference, SLSQP's seconds, and where it first ended if that was elsewhere."""
        q, seconds = self.solve(frame, self.coordinates("Direct", frame))
        if self.difference(q, frame) < 1:
            return self.difference(q, frame), seconds, None
        spread = np.tile(np.repeat([0.02, 3 * MM, 3 * MM, 0.02], 3), len(self.segments))
        near = np.random.default_rng(1).normal(self.coordinates("Solved", frame), spread)
        return self.difference(self.solve(frame, near)[0], frame), seconds, self.elsewhere(q, frame)

    def difference(self, q, frame):
        """Return the largest turn, in degrees, from a segment at q to solidgait's."""
        turns = [s.attitude(q).T @ rotation(s.data["Solved"][frame]) for s in self.segments]
        return np.degrees(Rotation.from_matrix(turns).magnitude().max())


def trials():
    if sys.argv[1:]:
        return [Path(name).resolve() for name in sys.argv[1:]]
    data = ROOT.parent / "shared" / "data"
    return [data / case["trial"] for case in json.loads((data / "vicon-cases.json").read_text())]


def main():
    differences, theirs, ours = defaultdict(list), defaultdict(list), defaultdict(list)
    strays = Counter()
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "crosscheck"
        subprocess.run(["go", "build", "-o", program, "./core/multibody/crosscheck"], cwd=ROOT, check=True)
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
        for trial in trials():
            print(trial.name, file=sys.stderr)
            for data in json.loads(subprocess.run([program, trial], stdout=subprocess.PIPE, check=True).stdout):
                problem, name = Problem(data), data["Set"]
                one_leg = len(problem.segments) == 4
                for frame in range(0, len(data["Segments"][0]["Direct"]), 1 if one_leg else 4):
                    difference, seconds, found = problem.compare(frame)
                    differences[name].append(difference)
                    if found:
                        strays[name, found] += 1
                    elif one_leg:
                        theirs[name].append(seconds)
                        ours[name].append(data["Seconds"])

    print("set  frames  largest difference  SLSQP per frame  solidgait per frame  ratio")
    passed = True
    for name, found in differences.items():
        slow, fast = np.mean(theirs[name]), np.mean(ours[name])
        print(f"{name}  {len(found):6}  {np.max(found):14.6f} deg  {1e3 * slow:12.2f} ms  {1e6 * fast:16.2f} us  {slow / fast:5.0f}")
        passed &= np.max(found) <= 0.01 and (name not in ("SSS", "PPS") or slow / fast >= 2000)
    for (name, found), count in sorted(strays.items()):
        print(f"{name}: in {count} frames SLSQP first found {found}; they are not timed")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
