//! A drawing as JSON, for other programs to draw.

use glam::DVec2;
use serde_json::{Value, json};

use super::drawing::{Drawing, DrawingKind, Figure, Wording};
use crate::model::Instance;
use crate::project::Project;
use crate::text::metres;

impl Drawing {
    /// A plan is in world coordinates, however it is turned on the page.
    pub fn json(&self, project: &Project) -> Value {
        let in_world = |point| self.compass().map_or(point, |compass| compass.to_world(point));
        let point = |point: DVec2| in_world(point).to_array().map(metres);
        let with_file = |mut entry: Value, element: Option<Instance>| {
            if project.has_several_files() {
                entry["file"] = json!(element.map(|element| &element.model().name));
            }
            entry
        };
        let figures = self.figures.iter().filter(|figure| figure.style.is_visible());
        let figures = figures.map(|figure| {
            let paths = figure.paths.iter().map(|path| path.iter().copied().map(point).collect());
            let element = figure.element.map(|element| project.at(element));
            let mut entry = json!({
                "id": element.map(Instance::id),
                "role": figure.role,
                "style": figure.style,
                "paths": paths.collect::<Vec<Vec<_>>>(),
            });
            if let Some(system) = self.system_of(figure) {
                entry["system"] = json!(system);
            }
            with_file(entry, element)
        });
        let doubts = self.doubts.iter().map(|doubt| {
            let element = project.at(doubt.element);
            let entry = json!({
                "id": element.id(),
                "class": element.class_name(),
                "name": element.name(),
                "drawn": doubt.is_drawn,
                "reason": doubt.reason,
            });
            with_file(entry, Some(element))
        });
        let labels = self.labels.iter().map(|label| {
            let (text, at) = (label.wording.fullest(), point(label.room.centre()));
            json!({"text": text, "at": at, "note": label.note})
        });
        let dimensions = self.dimensions.iter().map(|dimension| {
            let [from, to] = dimension.line(0.0);
            let text: Vec<_> = dimension.lines.iter().map(Wording::fullest).collect();
            json!({"from": point(from), "to": point(to), "length": metres(from.distance(to)), "text": text})
        });
        let mut drawing = json!({
            "kind": self.kind_name(),
            "title": self.title,
            "caption": self.full_caption().fullest(),
            "north": self.compass().map(|compass| point(compass.north)),
            "figures": figures.collect::<Value>(),
            "labels": labels.collect::<Value>(),
            "dimensions": dimensions.collect::<Value>(),
        });
        if !self.doubts.is_empty() {
            drawing["doubts"] = doubts.collect();
        }
        if let Some(barriers) = &self.barriers {
            let entries = barriers.iter().map(|mark| {
                let element = project.get(mark.element);
                let entry = json!({"id": element.map(Instance::id), "at": point(mark.at), "text": mark.words});
                with_file(entry, element)
            });
            drawing["barriers"] = entries.collect();
        }
        if !self.grid_labels.is_empty() {
            let axes = self.grid_labels.iter();
            drawing["grid"] =
                axes.map(|axis| json!({"name": axis.name, "at": point(axis.line[0])})).collect();
        }
        if let DrawingKind::Elevation(plane) | DrawingKind::Cut(plane) = self.kind {
            drawing["origin"] = json!(point(plane.origin));
            drawing["right"] = json!(point(plane.right));
            let storeys = self.storeys.iter();
            drawing["storeys"] = storeys
                .map(|one| json!({"name": one.name, "height": metres(one.height)}))
                .collect();
            drawing["left_out"] = json!(self.left_out);
        }
        drawing
    }

    /// One word for what it is.
    pub fn kind_name(&self) -> &'static str {
        match self.kind {
            DrawingKind::Plan(_) => "plan",
            DrawingKind::Section | DrawingKind::FlatSection => "section",
            DrawingKind::Elevation(_) => "elevation",
            DrawingKind::Cut(_) => "cut",
        }
    }

    fn system_of(&self, figure: &Figure) -> Option<&str> {
        let letter = self.system_letters.get(&figure.element?)?;
        self.systems.iter().find(|(own, _)| own == letter).map(|(_, name)| name.as_str())
    }
}
