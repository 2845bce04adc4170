"""Prints the Fourier terms in stride.go.

Usage: python3 fit_stride.py Schwartz2008.json   (needs numpy)

The terms are as near the free-speed means of Schwartz, Rozumalski and Trost
(2008) as the skeleton of body.go allows while its heel, and then the ball of
its foot, stay where they landed. Degrees and millimetres, left leg.
"""
import json
import sys

import numpy as np

THIGH, SHANK, HALF_HIPS = 410, 400, 80
HEEL, BALL, TIP = [-42, 0, 175], [-42, 0, 0], [-28, 0, -45]  # from the toe marker: up, left, back
ANKLE = np.array([33, 0, 135])
RAISE = np.arctan2(33, 135)
HEEL_OFF, BALL_ON, BALL_OFF, FOOT_OFF = 0.30, 0.12, 0.51, 0.60

normal = json.load(open(sys.argv[1]))["Schwartz2008"]["Free"]
t = np.arange(200) / 200
# name, published curve, weight, harmonics
ALL, ODD, EVEN = [0, 1, 2, 3, 4, 5, 6], [1, 3], [0, 2, 4]
CURVES = [
    ("hipFlexion", "HipAngles X", 1, ALL), ("hipAdduction", "HipAngles Y", 1, ALL[:5]),
    ("hipRotation", "HipAngles Z", 1, ALL[:4]), ("kneeFlexion", "KneeAngles X", 1.5, ALL),
    ("kneeAdduction", "KneeAngles Y", 2, ALL[:4]), ("kneeRotation", "KneeAngles Z", 2, ALL[:4]),
    ("ankleFlexion", "AnkleAngles X", 1, ALL), ("ankleRotation", None, 0, ALL[:5]),
    ("pelvisTilt", "PelvisAngles X", 3, EVEN[:2]), ("pelvisObliquity", "PelvisAngles Y", 3, ODD),
    ("pelvisRotation", "PelvisAngles Z", 3, ODD),
    ("surge", None, 0, [2, 4]), ("sway", None, 0, [1]), ("height", None, 0, EVEN),
]


def published(name):
    joint, axis = name.split()
    rows = np.array(normal[joint][axis])
    return np.interp(100 * t, rows[:, 0], rows[:, 1:].mean(1))


def basis(harmonics):
    waves = [f(2 * np.pi * k * t) for k in harmonics for f in ((np.cos, np.sin) if k else (np.cos,))]
    return np.array(waves).T


def turn(axis, degrees):
    a = np.radians(degrees) + 0 * t
    i, j = (axis + 1) % 3, (axis + 2) % 3
    m = np.zeros((len(t), 3, 3))
    m[:, axis, axis] = 1
    m[:, i, i] = m[:, j, j] = np.cos(a)
    m[:, j, i], m[:, i, j] = np.sin(a), -np.sin(a)
    return m


def yxz(a, b, c):
    return turn(1, a) @ turn(0, b) @ turn(2, c)


bases = [basis(c[3]) for c in CURVES]
ends = np.cumsum([b.shape[1] for b in bases])
targets = [published(c[1]) if c[1] else 0 * t for c in CURVES]
progression = published("FootProgressAngles Z")


def walk(x):
    q = [b @ c for b, c in zip(bases, np.split(x[:-1], ends[:-1]))]
    pelvis = yxz(q[8], q[9], -q[10])
    thigh = pelvis @ yxz(-q[0], -q[1], -q[2])
    shank = thigh @ yxz(q[3], -q[4], -q[5])
    foot = shank @ yxz(np.degrees(RAISE) - 90 - q[6], -q[7], 0) @ turn(1, -np.degrees(RAISE))
    hips = np.stack([x[-1] * t + q[11], q[12], q[13]], 1)
    ankle = hips + HALF_HIPS * pelvis[:, :, 1] - THIGH * thigh[:, :, 2] - SHANK * shank[:, :, 2]
    return q, foot, [ankle + foot @ (p - ANKLE) for p in (HEEL, BALL, TIP)]


def residuals(x):
    q, foot, (heel, ball, tip) = walk(x)
    r = [c[2] * (a - b) for c, a, b in zip(CURVES, q, targets)]
    r.append(0.7 * (np.degrees(np.arcsin(foot[:, 1, 2])) - progression))
    for p in heel[t <= HEEL_OFF], ball[(t >= BALL_ON) & (t <= BALL_OFF)]:
        r.append(3 * (p - p.mean(0) * [1, 1, 0]).ravel())
    push = tip[(t >= BALL_OFF) & (t <= FOOT_OFF)]
    r += [0.2 * (push - push.mean(0))[:, :2].ravel(), 0.5 * push[:, 2]]
    swing = np.clip(np.minimum(t - FOOT_OFF, 1 - t) / 0.06, 0, 1)
    r += [6 * np.minimum(p[:, 2] - 14 * swing, 0) for p in (heel, ball, tip)]
    r += [0.3 * (heel[t <= HEEL_OFF, 1] - 50), 0.2 * q[11], 0.03 * q[12], 0.03 * (q[13] - q[13].mean())]
    return np.concatenate(r)


x = np.concatenate([np.linalg.lstsq(b, y, rcond=None)[0] for b, y in zip(bases, targets)] + [[1300]])
x[ends[-2]] = 860
for _ in range(60):
    r = residuals(x)
    jacobian = np.array([(residuals(x + 1e-5 * e) - r) / 1e-5 for e in np.eye(len(x))]).T
    x -= 0.5 * np.linalg.solve(jacobian.T @ jacobian, jacobian.T @ r)

for (name, source, _, harmonics), c, curve, target in zip(CURVES, np.split(x[:-1], ends[:-1]), walk(x)[0], targets):
    c = ["%.2f" % v for v in c]
    terms = ["{%s, %s}" % (c.pop(0), c.pop(0) if k else 0) if k in harmonics else "{}" for k in range(harmonics[-1] + 1)]
    print("%s = series{%s}" % (name, ", ".join(terms)))
    if source:
        print("%s: %.1f RMS from the published mean" % (name, np.sqrt(np.mean((curve - target) ** 2))), file=sys.stderr)
print("strideLength = %.1f" % x[-1])
