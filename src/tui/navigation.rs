//! What is selected: following references, and finding the way back.

use std::sync::Arc;

use super::app::{App, Overlay};
use super::cursor::{Motion, Step};
use super::panes::{Pane, PaneId, Selection};
use super::trail::Visit;
use crate::building;
use crate::model::{ElementId, Instance};
use crate::query::Filter;

impl App {
    /// The tree's row, unless the user is looking at something else for the moment.
    pub(super) fn select(&mut self) -> Selection {
        let mut selection = self.panes.tree.selection(&self.session.project);
        let trail = &mut self.trail;
        trail.inspected = trail.inspected.filter(|&(_, from)| from == selection.element);
        trail.removed = trail.removed.filter(|&(_, place)| place == selection.element);
        selection.instance = trail.inspected.map(|(instance, _)| instance).or(selection.instance);
        selection.removed = trail.removed.map(|(old, _)| old);

        let preview = match &self.overlay {
            Some(Overlay::Prompt(prompt)) => prompt.preview().map(Selection::of),
            // A drawing goes on showing the row of the list that one has come from.
            _ => self.panes.get(self.layout.latest_but_drawings()).preview().filter(|row| {
                row.element.is_none_or(|element| self.session.get(element).is_some())
            }),
        };
        let is_of_tree = preview.is_none() && self.trail.inspected.is_none();
        let selection = preview.unwrap_or(selection);
        // A group of the tree may stand for several types of one name.
        if is_of_tree && selection.group.is_some() {
            selection
        } else {
            self.with_members(selection)
        }
    }

    /// A system, a zone or a type is drawn as its members.
    fn with_members(&mut self, selection: Selection) -> Selection {
        let holder = selection.instance.and_then(|instance| self.session.get(instance));
        let Some(holder) = holder.filter(|&one| building::has_members(one)) else {
            return selection;
        };
        let id = holder.element_id();
        self.trail.members.take_if(|(known, _)| *known != id);
        let (_, members) = self.trail.members.get_or_insert_with(|| {
            let members = building::members(holder).into_iter().map(Instance::element_id);
            (id, Arc::new(members.collect()))
        });
        Selection { element: Some(id), group: Some(members.clone()), ..selection }
    }

    /// As a filter, so that the tree, the table and the drawings all show it.
    pub fn select_run(&mut self) {
        let element = self.selection.element.and_then(|element| self.session.get(element));
        let Some(start) = element.filter(|&one| !building::connected(one).is_empty()) else {
            return self.say("No ports connect this to anything.");
        };
        let name = start.guid().map_or_else(|| format!("#{}", start.id()), Into::into);
        let text = format!("run:{name}");
        match Filter::parse(&text) {
            Ok(filter) => self.session.filtering.set(&text, filter),
            Err(_) => self.say("This element's GlobalId is damaged, so no filter can name it."),
        }
    }

    /// Selects any instance, and remembers where the user was.
    pub fn visit(&mut self, instance: ElementId) {
        // A pane may still show the export before.
        let Some(is_in_tree) = self.session.get(instance).map(Instance::is_in_tree) else { return };
        let element = self.panes.tree.selection(&self.session.project).element;
        self.trail.visits.push(Visit {
            element,
            inspected: self.trail.inspected.map(|(inspected, _)| inspected),
            focused: self.layout.focused,
            rows: [self.panes.attributes.position(), self.panes.properties.position()],
        });
        self.panes.attributes.awaited = Some(0);
        self.panes.attributes.leave_overview();
        if is_in_tree {
            self.reveal(instance);
        } else {
            self.trail.inspected = Some((instance, element));
            self.layout.focus(PaneId::Attributes);
        }
    }

    fn reveal(&mut self, element: ElementId) {
        self.trail.inspected = None;
        self.layout.bring_up(PaneId::Tree);
        if self.session.shown.get(element).is_none() {
            self.say("That element is in a hidden file.");
        } else if !self.panes.tree.reveal(element) && self.session.filtering.text().is_some() {
            self.session.filtering.clear();
            self.say("The filter hid that element, so it has been cleared.");
        }
    }

    pub fn follow(&mut self) {
        let pane = self.panes.get(self.layout.focused);
        let Some(target) = pane.target() else { return pane.go(Motion::Toggle) };
        let (removed, is_list) = (pane.removed(), pane.lists_elements());
        self.visit(target);
        self.trail.removed = removed.map(|old| (old, Some(target)));
        if is_list && self.trail.inspected.is_none() {
            self.layout.focus(PaneId::Tree);
        }
    }

    pub fn back(&mut self) {
        let Some(visit) = self.trail.visits.pop() else {
            return self.say("There is nowhere to go back to.");
        };
        if let Some(element) = visit.element {
            self.reveal(element);
        }
        self.trail.inspected = visit.inspected.map(|inspected| (inspected, visit.element));
        [self.panes.attributes.awaited, self.panes.properties.awaited] = visit.rows;
        self.layout.focus(visit.focused);
    }

    /// Undoes one narrowing of the view, the innermost first.
    pub fn leave(&mut self) {
        if self.panes.get(self.layout.focused).leave() {
            return;
        }
        if self.layout.is_filled {
            self.layout.is_filled = false;
        } else if self.layout.focused != PaneId::Tree {
            self.layout.focus(PaneId::Tree);
        } else if self.trail.inspected.take().is_none() && self.session.scope.take().is_none() {
            self.session.filtering.clear();
        }
    }

    pub fn step_changes(&mut self, step: Step) {
        if !self.panes.changes.step(step) {
            return self.say("There are no changes to step through.");
        }
        let place = self.panes.changes.target();
        if let Some(element) = place {
            self.reveal(element);
        }
        self.trail.removed = self.panes.get(PaneId::Changes).removed().map(|old| (old, place));
        self.layout.bring_up(PaneId::Changes);
    }

    pub fn step_findings(&mut self, step: Step) {
        if !self.panes.tree.step_flagged(step) {
            return self.say("No element has an error or a warning that you can fix.");
        }
        self.layout.focus(PaneId::Tree);
        self.layout.bring_up(PaneId::Diagnostics);
        if let Some(element) = self.panes.tree.selection(&self.session.project).element {
            self.panes.findings.show(element);
        }
    }
}
