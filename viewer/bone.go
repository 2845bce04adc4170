package viewer

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/viewer/internal/skeleton"
)

var (
	hipBone = lazySurface(skeleton.Pelvis)
	spine   = lazySurface(skeleton.Spine)
	femur   = lazySurface(skeleton.Femur)
	tibia   = lazySurface(skeleton.Tibia)
	foot    = lazySurface(skeleton.Foot)
)

// Preload sculpts the bones, which otherwise delays the first scene that has
// any by some tens of milliseconds. It may run on any goroutine.
func Preload() {
	for _, shape := range [...]func() *surface{foot, tibia, femur, spine, hipBone} {
		shape()
	}
}

func lazySurface(build func() skeleton.Surface) func() *surface {
	return sync.OnceValue(func() *surface {
		s := build()
		shape := newShape(s.Points, s.Normals, s.Faces)
		s = s.Simplify(0.48)
		shape.coarse = newShape(s.Points, s.Normals, s.Faces)
		s = s.Simplify(0.8)
		shape.coarse.coarse = newShape(s.Points, s.Normals, s.Faces)
		return shape
	})
}

// Bone is a generic skeleton's part, scaled to a segment. It illustrates the
// segment's pose and is not the subject's own anatomy.
type Bone struct {
	Part model.Part
	Side trial.Side
	// Pose is the anatomical frame and Proximal the proximal joint centre in it,
	// as model.Segment has them. Zero stands for an average adult's.
	Pose     geom.Pose
	Proximal r3.Vec
	// Hip is a hip centre in the frame of the pelvis; zero means an average adult's.
	Hip   r3.Vec
	Color color.NRGBA // zero means the palette's
	ID    ID
}

// AddBone adds a bone, and its shadow if it is opaque. A free cluster has none.
func (s *Scene) AddBone(b Bone) {
	if b.Color == (color.NRGBA{}) {
		b.Color = s.palette().Bone
	}
	mesh := Mesh{pose: b.Pose, color: b.Color, ID: b.ID}
	var shadow shadowRod // in the shape's coordinates
	switch b.Part {
	case model.Pelvis:
		mesh.shape = spine()
		mesh.pose, mesh.scale = b.fitPelvis()
		s.Meshes = append(s.Meshes, mesh)
		mesh.shape = hipBone()
		s.Meshes = append(s.Meshes, mesh)
		mesh.scale.Y *= -1
		shadow = shadowRod{a: skeleton.Hip, b: r3.Vec{X: skeleton.Hip.X, Y: -skeleton.Hip.Y}, radius: 70}
	case model.Thigh, model.Shank:
		mesh.shape = femur()
		if b.Part == model.Shank {
			mesh.shape = tibia()
			shadow = shadowRod{b: r3.Vec{Z: skeleton.LongBone}, radius: 35}
		}
		mesh.pose, mesh.scale = b.fitLong()
	case model.Foot:
		mesh.shape = foot()
		mesh.pose, mesh.scale = b.fitFoot()
		shadow = shadowRod{a: r3.Vec{X: -30, Y: 4, Z: -46}, b: r3.Vec{X: 145, Y: 8, Z: -54}, radius: 40}
	default:
		return
	}
	if b.Side == trial.Right && b.Part != model.Pelvis {
		mesh.scale.Y *= -1
	}
	s.Meshes = append(s.Meshes, mesh)
	if b.Color.A == 255 && shadow.radius > 0 {
		place, _ := mesh.placement()
		s.shadows = append(s.shadows, shadowRod{place.Apply(shadow.a), place.Apply(shadow.b), shadow.radius * mesh.scale.X})
	}
}

// known returns v, or the average adult's where v is zero or a gap.
func known(v, average r3.Vec) r3.Vec {
	if geom.Norm(v) > 1 {
		return v
	}
	return average
}

// fitPelvis puts the sockets on the hip centres.
func (b *Bone) fitPelvis() (geom.Pose, r3.Vec) {
	hip, sacrum := known(b.Hip, skeleton.Hip), known(b.Proximal, skeleton.Sacrum)
	width := max(math.Abs(hip.Y)/skeleton.Hip.Y, 0.2)
	near := func(k float64) float64 { return min(max(k, 0.7*width), 1.3*width) }
	k := r3.Vec{X: near((sacrum.X - hip.X) / (skeleton.Sacrum.X - skeleton.Hip.X)), Y: width, Z: near((sacrum.Z - hip.Z) / (skeleton.Sacrum.Z - skeleton.Hip.Z))}
	shift := r3.Vec{X: hip.X - k.X*skeleton.Hip.X, Z: hip.Z - k.Z*skeleton.Hip.Z}
	return geom.Pose{R: b.Pose.R, T: b.Pose.Apply(shift)}, k
}

// fitLong stretches a long bone between its joint centres.
func (b *Bone) fitLong() (geom.Pose, r3.Vec) {
	top := known(b.Proximal, r3.Vec{Z: skeleton.LongBone})
	k := geom.Norm(top) / skeleton.LongBone
	return geom.Pose{R: b.Pose.R.Mul(geom.Frame(top, r3.Vec{Y: 1})), T: b.Pose.T}, r3.Vec{X: k, Y: k, Z: k}
}

// fitFoot lays the foot from the ankle centre to the toe marker.
func (b *Bone) fitFoot() (geom.Pose, r3.Vec) {
	ankle := known(b.Proximal, r3.Vec{X: -skeleton.Toe.Z, Z: skeleton.Toe.X})
	left := r3.Vec{Y: 1}
	turn := geom.Frame(ankle, left).Mul(geom.Frame(r3.Scale(-1, skeleton.Toe), left).T())
	k := geom.Norm(ankle) / geom.Norm(skeleton.Toe)
	return b.Pose.Mul(geom.Pose{R: turn, T: ankle}), r3.Vec{X: k, Y: k, Z: k}
}
