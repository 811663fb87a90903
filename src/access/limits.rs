//! What a wheelchair needs. Lengths are in metres, and slopes are rise over run.

/// A value that is on a limit passes, although exporters round their coordinates. The rules of a
/// building code allow the same, so that they and a route agree about a ramp.
pub const LENGTH_SLACK: f64 = 0.0005;
pub const SLOPE_SLACK: f64 = 0.0002;
/// A floor that is steeper than this is a ramp, whatever its class.
pub const STEEPEST_WALK: f64 = 1.0 / 20.0 + SLOPE_SLACK;

pub struct WayLimits {
    pub width: f64,
    /// A lesser width, and the length for which it will do.
    pub short_width: Option<(f64, f64)>,
    pub door_width: f64,
    pub door_height: Option<f64>,
    pub step: f64,
    pub headroom: Option<f64>,
    /// The steepest slope that is allowed for a run of this length.
    pub slope: Box<dyn Fn(f64) -> f64 + Send + Sync>,
}

impl WayLimits {
    pub fn is_step(&self, height: f64) -> bool {
        height > self.step + LENGTH_SLACK
    }

    pub fn is_low(&self, headroom: f64) -> bool {
        self.headroom.is_some_and(|least| falls_short(headroom, least))
    }

    /// The steepest slope that passes on a run of this length.
    pub fn steepest(&self, run: f64) -> f64 {
        (self.slope)(run) + SLOPE_SLACK
    }
}

pub fn falls_short(length: f64, least: f64) -> bool {
    length < least - LENGTH_SLACK
}
