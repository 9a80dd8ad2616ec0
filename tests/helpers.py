"""Ways to look at the product's work from outside."""

from functools import cache

import numpy as np
from manifold3d import Manifold, Mesh64
from scipy.cluster.hierarchy import DisjointSet
from scipy.spatial.transform import Rotation

from fab.collectors import work_out
from fab.geometry.space import Pose, Vec
from fab.model.assembly import centre_of_gravity
from fab.solids.mesh import mesh_of
from fab.solids.shapes import location, solid_of

CLASH_MM3 = 25
AWKWARD_NAME = "=Cocina <b>solar</b> & Ψ Печь ../../ 太陽"


def machine(design="dish", **overrides):
    """`reflector__aperture=900` stands for reflector.aperture."""
    return _machine(design, tuple((key.replace("__", "."), value) for key, value in overrides.items()))


@cache
def _machine(design, overrides):
    return work_out(design, dict(overrides))


def named(assembly, name):
    return [placed for placed in assembly.placements if placed.part.name == name]


class Solids:
    """The assembly as meshes, which can be turned about its axes."""

    def __init__(self, assembly):
        self.assembly = assembly
        self.solids = {id_: solid_of(part) for id_, part in assembly.parts.items() if part.form != "consumable"}
        self.meshes = {}
        for id_, solid in self.solids.items():
            mesh = mesh_of(solid)
            self.meshes[id_] = Manifold(Mesh64(mesh.points, mesh.triangles.astype(np.uint64)))
            assert not self.meshes[id_].is_empty(), f"{assembly.parts[id_].name} does not close"
        self.placed = [placed for placed in assembly.machine if placed.id in self.solids]

    def _motion(self, name, angles):
        axis = next((axis for axis in self.assembly.axes if axis.name == name), None)
        if axis is None:
            return np.eye(4)
        angle = -angles.get(axis.carried_by, 0) if axis.hangs_level else angles.get(name, 0)
        motion, point = np.eye(4), np.array(axis.point.xyz)
        motion[:3, :3] = Rotation.from_rotvec(np.array(axis.direction.xyz) * angle, degrees=True).as_matrix()
        motion[:3, 3] = point - motion[:3, :3] @ point
        return self._motion(axis.carried_by, angles) @ motion

    def matrices(self, **angles):
        motions = {group: self._motion(group.axis, angles) for group in self.assembly.groups}
        return [(motions[p.group] @ np.array([*p.pose.rows, [0, 0, 0, 1]]))[:3] for p in self.placed]

    def posed(self, **angles):
        return [self.meshes[p.id].transform(m) for p, m in zip(self.placed, self.matrices(**angles), strict=True)]

    def _near(self, bodies, reach):
        boxes = np.array([body.bounding_box() for body in bodies])
        for i, box in enumerate(boxes):
            near = (boxes[:i, :3] <= box[3:] + reach).all(axis=1) & (boxes[:i, 3:] >= box[:3] - reach).all(axis=1)
            yield from ((i, int(j)) for j in np.flatnonzero(near))

    def clashes(self, **angles):
        """At rest, between all parts; in any other pose, between those that have moved against each other."""
        bodies, matrices, found = self.posed(**angles), self.matrices(**angles), {}
        tried = set()
        for i, j in self._near(bodies, 0):
            a, b = self.placed[i], self.placed[j]
            if (angles and a.group.axis == b.group.axis) or any(angles.get(p.group.follows) for p in (a, b)):
                continue
            relative = np.linalg.solve(matrices[i][:, :3], matrices[j] - np.outer(matrices[i][:, 3], [0, 0, 0, 1]))
            case = a.id, b.id, (relative.round(3) + 0.0).tobytes()
            if case in tried:
                continue
            tried.add(case)
            if (bodies[i] ^ bodies[j]).volume() > CLASH_MM3:  # meshes overlap where curved faces only touch
                shared = self.solids[a.id].intersect(self.solids[b.id].moved(_location(relative))).Volume()
                if shared > CLASH_MM3:
                    found[a.part.name, b.part.name] = round(shared)
        return found

    def loose(self):
        """The names of parts that are not within 1 mm (a mirror: 3 mm) of something that stands on the ground."""
        bodies = self.posed()
        groups = DisjointSet(range(len(bodies)))
        sizes = [body.num_tri() for body in bodies]
        for i, j in sorted(self._near(bodies, 3), key=lambda pair: sizes[pair[0]] * sizes[pair[1]]):  # quickest first
            mirrors = sum(self.placed[k].part.material.name == "mirror_glass" for k in (i, j))
            reach = 3.2 if mirrors else 1.2
            if mirrors < 2 and not groups.connected(i, j) and bodies[i].min_gap(bodies[j], reach) < reach:
                groups.merge(i, j)
        afloat = (group for group in groups.subsets() if min(bodies[i].bounding_box()[2] for i in group) > 0.01)
        return {self.placed[i].part.name for group in afloat for i in group}

    def lowest_moving(self, **angles):
        posed = zip(self.placed, self.posed(**angles), strict=True)
        return min(body.bounding_box()[2] for placed, body in posed if placed.group.axis)

    def faults(self):
        """Clashes at rest and through the travel, loose parts, and anything that sweeps the ground."""
        found = self.clashes() | dict.fromkeys(self.loose(), "loose")
        for pose in self.travel():
            found |= {(*pair, str(pose)): volume for pair, volume in self.clashes(**pose).items()}
            if self.lowest_moving(**pose) < 20:
                found[str(pose)] = "reaches the ground"
        return found

    def travel(self):
        """The ends of each axis's travel, and some poses between."""
        axes = [axis for axis in self.assembly.axes if not axis.hangs_level]
        shares = (
            (0.5, 0),
            (0.58, 0.3),
            (0.05, 0.6),
            (0.625, 0.85),
            (0.5, 1),
            (0.625, 1),
            (0, 0),
            (0, 1),
            (1, 0),
            (1, 1),
        )
        return [
            {a.name: a.travel[0] + (a.travel[1] - a.travel[0]) * share for a, share in zip(axes, pair, strict=False)}
            for pair in shares
        ]


def _location(matrix):
    x, y, z, origin = (Vec(*column) for column in matrix.T.tolist())
    return location(Pose(origin, x, y, z))


def assert_all_joined(assembly):
    """Every part leads, joint by joint, to an anchor."""
    groups = DisjointSet(range(len(assembly.placements)))
    for joint in assembly.joints:
        for index in (*joint.members, *joint.fasteners):
            groups.merge(index, joint.members[0])
    solid = [i for i, p in enumerate(assembly.placements) if p.part.form != "consumable" and not p.group.is_tool]
    anchored = {groups[joint.members[0]] for joint in assembly.joints if joint.kind == "anchor"}
    assert {groups[i] for i in solid} == anchored


def assert_balanced(assembly, latitude):
    """A gimbal faces the equinox's noon sun, with all that it carries close to where its two axes cross."""
    tilt, roll = assembly.axes
    angle = np.radians(latitude)
    assert (assembly.sun - Vec(0, -np.sin(angle), np.cos(angle))).length < 1e-9
    assert tilt.point == roll.point and abs(tilt.direction.dot(roll.direction)) < 1e-9
    rolling = [placed for placed in assembly.placements if placed.group.axis == "roll"]
    # Empty, it is off by the water's share.
    for parts in (rolling, assembly.moving):
        assert (centre_of_gravity(parts) - roll.point).length < 10 + 0.06 * tilt.point.z
