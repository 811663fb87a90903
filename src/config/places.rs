//! Where the user has moved a file, in `ifcwalk.toml`.

use glam::DVec3;
use serde::Deserialize;
use toml::Spanned;

use super::{Setting, TomlFile};
use crate::error::Result;
use crate::placing::Adjustment;
use crate::text::parse_length;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenPlace {
    offset: Option<[Spanned<String>; 3]>,
    /// In degrees.
    #[serde(default)]
    turn: f64,
}

#[derive(Clone, PartialEq)]
pub struct MovedFile {
    pub file: Setting,
    pub adjustment: Adjustment,
}

impl WrittenPlace {
    pub fn into_settings(self, name: Spanned<String>, toml: &TomlFile) -> Result<MovedFile> {
        let (file, mut offset) = (toml.setting(name), DVec3::ZERO);
        for (axis, length) in self.offset.into_iter().flatten().enumerate() {
            let length = toml.setting(length);
            offset[axis] = parse_length(&length.value).map_err(|cause| length.error(cause))?;
        }
        if !self.turn.is_finite() || !offset.is_finite() {
            return Err(file.error("its turn or its offset is not a number"));
        }
        Ok(MovedFile { file, adjustment: Adjustment { offset, turn: self.turn.to_radians() } })
    }
}
