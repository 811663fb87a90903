//! The tree of elements, with findings and changes rolled up it.

use std::sync::Arc;

use ratatui::layout::Position;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::kinds::kind_of;
use super::marks::Marks;
use super::places::TreeRow;
use super::{Clicked, Gesture, Grouping, Pane, Scene, Selection};
use crate::building::entrance_storey;
use crate::diff::Matching;
use crate::job::{Job, Pool, Version, Wake};
use crate::model::{ElementId, Instance};
use crate::progress::Progress;
use crate::project::Project;
use crate::text::{count, fit};
use crate::tui::cursor::{Motion, Step};
use crate::tui::outline::{Outline, Row};
use crate::tui::session::{Elements, Session};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Cells, width_of};

/// In cells. No screen is wider, and a name may be megabytes long.
const LONGEST_LABEL: usize = 400;

#[derive(PartialEq)]
struct Arrangement {
    filter: Option<String>,
    grouping: Grouping,
}

pub struct TreePane {
    pub grouping: Grouping,
    outline: Outline<TreeRow>,
    marks: Marks,
    /// What to put the cursor on once the next outline is here.
    awaited: Option<ElementId>,
    made_with: Arrangement,
    /// The outline from before the filter, which comes back when the filter goes.
    unfiltered: Option<Outline<TreeRow>>,
    group: Option<(usize, Elements)>,
    job: Job<(Version, Option<Version>, Grouping), Outline<TreeRow>>,
}

impl TreePane {
    pub fn new(wake: &Wake) -> TreePane {
        TreePane {
            grouping: Grouping::Place,
            outline: Outline::default(),
            marks: Marks::default(),
            awaited: None,
            made_with: Arrangement { filter: None, grouping: Grouping::Place },
            unfiltered: None,
            group: None,
            job: Job::new(Pool::Quick, wake),
        }
    }

    pub fn selection(&mut self, project: &Project) -> Selection {
        let Some(position) = self.outline.position() else { return Selection::default() };
        let row = &self.outline.rows[position];
        if matches!(row.item, TreeRow::Element) {
            return Selection {
                instance: row.instance,
                element: row.instance,
                ..Selection::default()
            };
        }
        let below = &self.outline.rows[self.outline.descendants(position)];
        let mut members = below.iter().filter_map(element_of);
        if self.group.as_ref().is_none_or(|(known, _)| *known != position) {
            self.group = Some((position, Arc::new(members.clone().collect())));
        }
        let first = members.next().and_then(|first| project.get(first));
        let is_floor = |above: &Instance| above.is_spatial() && !above.is_a("IfcSpace");
        let place = first.map(|first| first.ancestors().find(is_floor).unwrap_or(first));
        let element = row.instance.or(place.map(Instance::element_id));
        let type_object =
            first.filter(|_| self.grouping == Grouping::Type).and_then(Instance::type_object);
        Selection {
            instance: type_object.map(Instance::element_id).or(row.instance),
            element,
            group: self.group.as_ref().map(|(_, members)| members.clone()),
            ..Selection::default()
        }
    }

    /// False if the outline does not have the element, which is then revealed in the next one.
    pub fn reveal(&mut self, element: ElementId) -> bool {
        let rows = &self.outline.rows;
        let is_it = |&at: &usize| element_of(&rows[at]) == Some(element);
        let found = self.outline.position().into_iter().chain(0..rows.len()).find(is_it);
        self.awaited = if found.is_none() { Some(element) } else { None };
        found.map(|position| self.outline.reveal(position)).is_some()
    }

    /// Goes to the next or the previous element that has an error or a warning itself.
    pub fn step_flagged(&mut self, step: Step) -> bool {
        self.outline.step(step, |_, row| self.marks.is_flagged(row))
    }

    fn take(&mut self, mut new: Outline<TreeRow>, session: &Session) {
        let matches = session.filtering.matches.as_deref();
        let filter = matches.and(session.filtering.text());
        let arrangement = Arrangement { filter: filter.map(String::from), grouping: self.grouping };
        let mut wanted = self.awaited.take();
        if arrangement == self.made_with {
            let is_another_model = self.outline.rows.iter().all(|row| row.instance.is_none());
            if wanted.is_none() && is_another_model {
                wanted = entrance_storey(&session.shown.geometry).map(Instance::element_id);
            }
            self.outline.replace(new);
        } else {
            let selected = self.outline.current().and_then(|row| row.instance);
            let is_match = |element: &ElementId| matches.is_none_or(|all| all.contains(element));
            let first = || new.rows.iter().filter_map(element_of).find(is_match);
            wanted = wanted.or(selected.filter(is_match)).or_else(first);
            if let Some(mut earlier) = self.unfiltered.take_if(|_| filter.is_none()) {
                earlier.replace(new);
                new = earlier;
            }
            let old = std::mem::replace(&mut self.outline, new);
            if self.made_with.filter.is_none() && filter.is_some() {
                self.unfiltered = Some(old);
            }
        }
        if let Some(element) = wanted {
            self.reveal(element);
        }
        self.made_with = arrangement;
        (self.awaited, self.group, self.marks) = Default::default();
    }
}

fn element_of(row: &Row<TreeRow>) -> Option<ElementId> {
    row.instance.filter(|_| matches!(row.item, TreeRow::Element))
}

fn element_line(
    cells: Cells,
    element: Instance,
    style: Style,
    mut right: Vec<(String, Style)>,
    theme: &Theme,
) -> Cells {
    let kind = &*kind_of(element);
    let label = element.given_name().unwrap_or_else(|| format!("{kind} #{}", element.id()).into());
    let mut label = fit(&label, LONGEST_LABEL).into_owned();
    if label.width() + kind.len() + width_of(&right) < cells.room {
        if !label.starts_with(kind) {
            right.insert(0, (format!(" {kind}"), theme.muted));
        }
    } else if label.width() + width_of(&right) > cells.room {
        right = badges_beside(&label, right, cells.room);
        label = shortened(label, kind, element, cells.room.saturating_sub(width_of(&right)));
    }
    cells.between(&label, style, &right)
}

/// Where the label needs the room, the last badges go, which are the least pressing.
fn badges_beside(
    label: &str,
    mut badges: Vec<(String, Style)>,
    room: usize,
) -> Vec<(String, Style)> {
    while badges.len() > 1 && width_of(&badges) + label.width().min(room * 3 / 4) > room {
        badges.pop();
    }
    badges
}

/// Exporters give parts their whole's long name, and end a name with what tells it from the next.
fn shortened(label: String, kind: &str, element: Instance, room: usize) -> String {
    const TAIL: usize = 6;
    let whole = element.whole().and_then(Instance::name).filter(|name| name.len() > 2 * TAIL);
    if let Some(own) = whole.and_then(|whole| label.strip_prefix(&*whole)) {
        return format!("{kind} …{own}");
    }
    let digits = label.bytes().rev().take(TAIL).take_while(u8::is_ascii_digit).count();
    let (head, tail) = label.split_at(label.len() - digits);
    if room < 3 * digits { label } else { format!("{}{tail}", fit(head, room - digits)) }
}

impl Pane for TreePane {
    fn refresh(&mut self, scene: &Scene) {
        let session = scene.session;
        let (project, matches) = (session.shown.clone(), session.filtering.matches.clone());
        let grouping = self.grouping;
        let key = (Version::of(&project.geometry), matches.as_ref().map(Version::of), grouping);
        if let Some(new) =
            self.job.update(key, move |_| grouping.outline(&project, matches.as_deref()))
        {
            self.take(new, session);
        }
        self.marks.refresh(session, self.outline.rows.iter().map(element_of));
    }

    fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }

    fn carry_over(&mut self, matching: &Matching) {
        self.job.stop();
        for outline in self.unfiltered.iter_mut().chain([&mut self.outline]) {
            outline.translate(|old| matching.new_of(old));
        }
        (self.awaited, self.group) = (None, None);
    }

    fn draw(&mut self, canvas: &mut Canvas, scene: &Scene) {
        let (session, theme) = (scene.session, canvas.theme);
        if let Some(filter) = session.filtering.text() {
            let found = session.filtering.matches.as_ref().map(|matches| matches.len());
            let found = found.map(|found| (format!(" {found}"), theme.heading));
            canvas.take_top(canvas.cells().text("Filter ", theme.muted).between(
                filter,
                theme.matched,
                found.as_slice(),
            ));
            canvas.warn(session.filtering.notes.iter().map(|note| &*note.message));
        }
        if self.outline.rows.is_empty() && self.progress().is_none() && session.has_model {
            return canvas.notice(match session.filtering.text() {
                Some(_) => "No element matches. Esc clears the filter.",
                None => "The file has no project and no products.",
            });
        }
        canvas.outline(&mut self.outline, |outline, position, cells| {
            let row = &outline.rows[position];
            let right = self.marks.badges(position..row.end, theme);
            match (&row.item, row.instance.and_then(|element| session.get(element))) {
                (TreeRow::Group { name, members }, _) => {
                    let label = format!("{name} ({members})");
                    let right = badges_beside(&label, right, cells.room);
                    cells.between(&label, theme.heading, &right)
                }
                (TreeRow::Element, Some(element)) => {
                    let is_match = session
                        .filtering
                        .matches
                        .as_ref()
                        .is_none_or(|m| m.contains(&element.element_id()));
                    let style = if is_match { Style::new() } else { theme.muted };
                    let above = row.parent.and_then(|parent| outline.rows[parent].instance);
                    let starts_a_file = session.project.has_several_files()
                        && self.made_with.grouping == Grouping::Place
                        && above.map_or(row.depth == 0, |above| above.file != element.model().id);
                    if starts_a_file {
                        let label =
                            format!("{}: {}", element.model().short_name(), element.label());
                        let right = badges_beside(&label, right, cells.room);
                        return cells.between(&label, style, &right);
                    }
                    element_line(cells, element, style, right, theme)
                }
                (TreeRow::Element, None) => cells,
            }
        });
    }

    fn go(&mut self, motion: Motion) {
        self.outline.go(motion);
    }

    fn point(&mut self, mut at: Position, gesture: Gesture) -> Clicked {
        at.y = at.y.wrapping_sub(self.made_with.filter.is_some().into());
        self.outline.point(at, gesture)
    }

    fn caption(&self, _: &Scene) -> String {
        match self.grouping {
            Grouping::Place => String::new(),
            other => {
                let groups = self.outline.rows.iter().filter(|row| row.depth == 0).count();
                format!("by {}, {}", format!("{other:?}").to_lowercase(), count(groups, "group"))
            }
        }
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("search", "search"),
            ("filter", "filter"),
            ("next-pane", "pane"),
            ("grouping", "group"),
            ("next-finding", "next finding"),
            ("record", "record"),
        ]
    }

    fn keeps_cursor(&self) -> bool {
        true
    }

    fn value(&self, session: &Session) -> Option<String> {
        let row = self.outline.current()?;
        Some(match &row.item {
            TreeRow::Group { name, .. } => name.clone(),
            TreeRow::Element => session.get(row.instance?)?.label().into_owned(),
        })
    }
}
