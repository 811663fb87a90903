//! Where the eye is, and how it moves.

use glam::{DMat3, DVec2, DVec3};

/// In degrees, from top to bottom. A long lens keeps walls nearly upright.
const FIELD_OF_VIEW: f64 = 28.0;
/// In degrees: high enough to show the plan, and low enough to show the fronts.
const USUAL_PITCH: f64 = 27.0;
/// The share of the picture that a fitted subject takes.
const FILLING: f64 = 0.93;
/// In metres. Nearer, a bolt fills the picture; further, a country is a dot.
const NEAREST: f64 = 0.05;
const FARTHEST: f64 = 1e8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// What it looks at, and turns round.
    pub target: DVec3,
    pub distance: f64,
    /// The way it looks in plan: radians anticlockwise from x.
    pub yaw: f64,
    /// How far it looks down, in radians.
    pub pitch: f64,
    /// From top to bottom, in radians.
    pub field_of_view: f64,
}

impl Camera {
    pub fn facing(yaw: f64) -> Camera {
        let (pitch, field_of_view) = (USUAL_PITCH.to_radians(), FIELD_OF_VIEW.to_radians());
        Camera { target: DVec3::ZERO, distance: 1.0, yaw, pitch, field_of_view }
    }

    pub fn direction(&self) -> DVec3 {
        (DVec2::from_angle(self.yaw) * self.pitch.cos()).extend(-self.pitch.sin())
    }

    pub fn eye(&self) -> DVec3 {
        self.target - self.direction() * self.distance
    }

    /// The picture's right, its down, and straight ahead.
    pub(super) fn axes(&self) -> DMat3 {
        let (right, ahead) = (-DVec2::from_angle(self.yaw).perp().extend(0.0), self.direction());
        DMat3::from_cols(right, ahead.cross(right), ahead)
    }

    /// Half the picture's height, for each metre of distance.
    pub(super) fn spread(&self) -> f64 {
        (self.field_of_view / 2.0).tan()
    }

    /// In metres, at the target.
    pub(super) fn view_height(&self) -> f64 {
        2.0 * self.distance * self.spread()
    }

    /// In radians. It stops when it looks straight down or straight up.
    pub fn orbit(&mut self, yaw: f64, pitch: f64) {
        self.yaw += yaw;
        self.pitch = (self.pitch + pitch).clamp(-90_f64.to_radians(), 90_f64.to_radians());
    }

    /// Right and down, in heights of the picture.
    pub fn pan(&mut self, by: DVec2) {
        self.target += self.axes() * by.extend(0.0) * self.view_height();
    }

    /// Makes things this many times as large.
    pub fn zoom(&mut self, factor: f64) {
        self.distance = (self.distance / factor).clamp(NEAREST, FARTHEST);
    }

    /// `aspect` is the picture's width over its height.
    pub fn sees(&self, point: DVec3, aspect: f64) -> bool {
        let seen = self.axes().transpose() * (point - self.eye());
        let half = seen.z * self.spread();
        seen.x.abs() < half * aspect && seen.y.abs() < half
    }

    /// Looking the same way, from as near as it can with all the points in the picture.
    pub(super) fn fitted(mut self, points: &[DVec3], aspect: f64) -> Camera {
        let Some(&first) = points.first() else { return self };
        let axes = self.axes();
        let seen = Vec::from_iter(points.iter().map(|&point| axes.transpose() * (point - first)));
        let most = |towards: DVec3| seen.iter().map(|p| p.dot(towards)).fold(f64::MIN, f64::max);
        // Two opposite sides of the view touch the points, and meet at the eye.
        let eye_along = |axis: DVec3, spread: f64| {
            let [one, other] = [axis, -axis].map(|side| most(side - DVec3::Z * spread));
            ((one - other) / 2.0, -(one + other) / (2.0 * spread))
        };
        let spread = self.spread() * FILLING;
        let (x, depth_for_width) = eye_along(DVec3::X, spread * aspect);
        let (y, depth_for_height) = eye_along(DVec3::Y, spread);
        let middle = (most(DVec3::Z) - most(DVec3::NEG_Z)) / 2.0;
        self.target = first + axes * DVec3::new(x, y, middle);
        self.distance = (middle - depth_for_width.min(depth_for_height)).max(NEAREST);
        self
    }
}
