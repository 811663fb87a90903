//! A BCF viewpoint: elements selected, and a camera that has them in view.

use std::borrow::Cow;

use foldhash::HashSet;
use glam::DVec3;

use crate::check::Finding;
use crate::geometry::{Bounds, Geometry};
use crate::model::Instance;
use crate::project::Project;
use crate::render::{Camera, Emphasis};
use crate::schema::is_global_id_digit;
use crate::text::{metres, rounded_to};

/// In degrees: the widest that BCF 2.1 allows.
const FIELD_OF_VIEW: f64 = 60.0;

/// From the south-west, and from above.
const LOOKING: DVec3 = DVec3::new(1.0, 1.0, -0.8);

/// In metres: a bolt is shown with some of what is around it.
const SMALLEST_RADIUS: f64 = 1.0;

/// Of more elements than this, an even sample is meshed to aim the camera.
const MOST_MESHED: usize = 200;

pub struct Viewpoint {
    /// What stands inside its `VisualizationInfo`.
    pub text: String,
    pub camera: Camera,
    pub emphasis: Emphasis,
}

/// None if no element can be selected.
pub fn viewpoint(project: &Project, findings: &[&Finding]) -> Option<Viewpoint> {
    let (mut elements, mut components, mut seen) = (Vec::new(), String::new(), HashSet::default());
    for finding in findings {
        let other = finding.other.and_then(|other| project.get(other));
        for element in finding.element(project).into_iter().chain(other) {
            if let Some(guid) = selectable_guid(element)
                && !element.is_a("IfcProject")
                && seen.insert(element)
            {
                components += &format!("      <Component IfcGuid=\"{guid}\"/>\n");
                elements.push(element);
            }
        }
    }
    if elements.is_empty() {
        return None;
    }
    // Viewers hide these unless asked.
    let has = |class| elements.iter().any(|element| element.is_a(class));
    let (spaces, openings) = (has("IfcSpace"), has("IfcOpeningElement"));
    // Where a long duct meets a beam matters more than the whole of the duct.
    let spots = findings.iter().filter_map(|finding| Some(finding.spot.as_ref()?.point));
    let emphasis = Emphasis {
        elements: findings
            .iter()
            .filter_map(|one| Some(one.element(project)?.element_id()))
            .collect(),
        others: findings.iter().filter_map(|finding| finding.other).collect(),
        spots: spots.clone().collect(),
    };
    let camera = camera(Bounds::around(spots).or_else(|| extent(&project.geometry, &elements)));
    let text = format!(
        r#"  <Components>
    <ViewSetupHints SpacesVisible="{spaces}" SpaceBoundariesVisible="false" OpeningsVisible="{openings}"/>
    <Selection>
{components}    </Selection>
    <Visibility DefaultVisibility="true"/>
  </Components>
{}"#,
        camera_entry(&camera)
    );
    Some(Viewpoint { text, camera, emphasis })
}

/// Its GlobalId, if BCF's schema allows it.
pub fn selectable_guid(instance: Instance<'_>) -> Option<Cow<'_, str>> {
    instance.guid().filter(|guid| guid.len() == 22 && guid.chars().all(is_global_id_digit))
}

/// Around their bodies, or else their parts' bodies, their curves, or the points where they are placed.
fn extent(geometry: &Geometry, elements: &[Instance]) -> Option<Bounds> {
    let body = |element: Instance| Some(geometry.body(element).ok()?.bounds);
    let lines = |element: Instance| Bounds::around(geometry.sketch(element).concat());
    let sampled = sample(elements, MOST_MESHED);
    let share = MOST_MESHED / sampled.len();
    let of_one = |element: Instance| {
        let parts = || sample(&element.descendants().collect::<Vec<_>>(), share.max(4));
        body(element)
            .or_else(|| parts().into_iter().filter_map(body).reduce(Bounds::union))
            .or_else(|| lines(element))
            .or_else(|| parts().into_iter().filter_map(lines).reduce(Bounds::union))
            .or_else(|| Bounds::around([geometry.placement(element)?.translation]))
    };
    let is_finite =
        |bounds: &Bounds| bounds.size().length().is_finite() && bounds.centre().is_finite();
    sampled.into_iter().filter_map(of_one).filter(is_finite).reduce(Bounds::union)
}

fn sample<'m>(all: &[Instance<'m>], most: usize) -> Vec<Instance<'m>> {
    all.iter().copied().step_by(all.len().div_ceil(most).max(1)).collect()
}

/// Far enough away to see the whole sphere around the bounds.
fn camera(bounds: Option<Bounds>) -> Camera {
    let (centre, size) = bounds.map(|it| (it.centre(), it.size().length())).unwrap_or_default();
    let distance = (size / 2.0).max(SMALLEST_RADIUS) / (FIELD_OF_VIEW / 2.0).to_radians().sin();
    let (yaw, pitch) = (LOOKING.truncate().to_angle(), -LOOKING.normalize().z.asin());
    Camera { target: centre, distance, yaw, pitch, field_of_view: FIELD_OF_VIEW.to_radians() }
}

fn camera_entry(camera: &Camera) -> String {
    let direction = camera.direction();
    let up = DVec3::Z.reject_from(direction).normalize();
    let xyz = |DVec3 { x, y, z }| format!("<X>{x}</X><Y>{y}</Y><Z>{z}</Z>");
    let eye = xyz(camera.eye().map(metres));
    let [direction, up] = [direction, up].map(|unit| xyz(unit.map(|part| rounded_to(part, 9))));
    format!(
        r"  <PerspectiveCamera>
    <CameraViewPoint>{eye}</CameraViewPoint>
    <CameraDirection>{direction}</CameraDirection>
    <CameraUpVector>{up}</CameraUpVector>
    <FieldOfView>{FIELD_OF_VIEW}</FieldOfView>
  </PerspectiveCamera>
"
    )
}
