//! The actions that are more than a line long.

use std::borrow::Cow;

use super::app::{App, Effect, Overlay};
use super::cursor::Motion;
use super::dialogues;
use super::layout::DRAWINGS;
use super::panes::{Content, DrawingPane, PaneId, Scene};
use super::popup::Popup;
use super::session::OpenFile;
use crate::model::Instance;
use crate::text::{DisplayUnits, count, fit, printable};

impl App {
    pub fn go(&mut self, motion: Motion) {
        match &mut self.overlay {
            Some(Overlay::Popup(popup)) => popup.go(motion),
            _ => self.panes.get(self.layout.focused).go(motion),
        }
    }

    /// The plan or the section, whichever was looked at last.
    pub fn drawing(&mut self) -> &mut DrawingPane {
        match self.layout.latest(&[PaneId::Plan, PaneId::Section]) {
            PaneId::Section => &mut self.panes.section,
            _ => &mut self.panes.plan,
        }
    }

    /// The drawing that was looked at last.
    fn latest_drawing(&self) -> PaneId {
        self.layout.latest(DRAWINGS)
    }

    pub fn move_cut(&mut self, steps: i32) {
        let pane = self.latest_drawing();
        self.layout.bring_up(pane);
        self.panes.get(pane).move_cut(steps);
    }

    /// The first press only brings up the pane, if another is in its place.
    pub fn next_side(&mut self) {
        if self.latest_drawing() == PaneId::Section {
            self.panes.section.next_side();
        }
        self.layout.focus(PaneId::Section);
    }

    pub fn measure(&mut self) {
        self.layout.focus(self.layout.latest(&[PaneId::Plan, PaneId::Section]));
        self.drawing().measure();
    }

    /// Zooms or fits the drawing that was looked at last.
    pub fn steer(&mut self, motion: Motion) {
        self.panes.get(self.latest_drawing()).go(motion);
    }

    pub fn isolate(&mut self) {
        self.layout.bring_up(PaneId::View3d);
        self.panes.view3d.isolate(&Scene { session: &self.session, selection: &self.selection });
    }

    pub fn hide(&mut self) {
        let selected = self.selection.element.and_then(|element| self.session.get(element));
        let Some(element) = selected.filter(|one| !one.is_a("IfcProject")) else {
            return self.say("Select the element to hide.");
        };
        self.panes.view3d.hide(element.element_id());
        self.layout.bring_up(PaneId::View3d);
    }

    pub fn reload(&mut self) {
        self.session.configuring.read();
        self.session.files.iter_mut().for_each(OpenFile::reload);
        if self.session.files.iter().all(|file| file.source.path().is_none()) {
            self.say("This model has no file to read again.");
        }
    }

    pub fn switch_units(&mut self) {
        let (units, name) = match self.session.units {
            DisplayUnits::Metric => (DisplayUnits::Imperial, "feet and inches"),
            DisplayUnits::Imperial => (DisplayUnits::Metric, "metric units"),
        };
        self.session.set_units(units);
        self.say(format!("Measurements are in {name}. The file's own values keep their units."));
    }

    pub fn regroup(&mut self) {
        self.panes.tree.grouping = self.panes.tree.grouping.next(&self.session.shown);
        self.layout.focus(PaneId::Tree);
    }

    /// The finding under the cursor, or else all those of the selection.
    pub fn explain(&mut self) {
        let popup = match self.panes.get(self.layout.focused).finding() {
            Some(one) => Some(Popup::explanation("Finding".into(), vec![one], &self.session)),
            None => self.findings_of_selection(),
        };
        match popup {
            Some(popup) => self.show(popup),
            None => self.say("This has no findings of its own."),
        }
    }

    fn findings_of_selection(&self) -> Option<Popup> {
        let (element, checked) = (self.selection.element?, self.session.checking.checked.as_ref()?);
        let all = checked.report.findings.iter().zip(&checked.owners);
        let own: Vec<_> =
            all.filter(|(_, owner)| **owner == Some(element)).map(|(f, _)| f).collect();
        if own.is_empty() {
            return None;
        }
        let title =
            format!("{} on {}", count(own.len(), "finding"), self.session.get(element)?.label());
        Some(Popup::explanation(title, own, &self.session))
    }

    pub fn accept(&mut self) {
        if self.layout.focused == PaneId::Diagnostics {
            let done = self.panes.findings.accept(&mut self.session);
            self.say(done);
        } else {
            self.say("Go to a finding in Diagnostics to accept it.");
        }
    }

    pub fn show_topics(&mut self) {
        if self.layout.has_topics {
            self.layout.focus(PaneId::Topics);
        } else {
            self.say("No BCF file is open. `ifcwalk model.ifc --bcf issues.bcf` opens one.");
        }
    }

    pub fn choose_files(&mut self) {
        match &self.session.files[..] {
            files @ [_, _, ..] => self.ask(dialogues::open_files(files)),
            _ => self.say("Only one file is open. `ifcwalk a.ifc b.ifc` opens two together."),
        }
    }

    pub fn toggle_scope(&mut self) {
        let selected = self.panes.tree.selection(&self.session.project).element;
        self.session.scope = selected.filter(|_| selected != self.session.scope);
    }

    pub fn toggle_ramp(&mut self) {
        let Some(id) = self.selection.element else { return };
        let Some(element) = self.session.get(id).filter(|one| one.is_a("IfcElement")) else {
            return self.say("Select the slab or the proxy that is a ramp.");
        };
        let is_named = self.session.project.flights.named_ramps.contains(&id);
        if element.is_any(&["IfcRamp", "IfcRampFlight"]) && !is_named {
            self.say("This is a ramp already.");
        } else if self.session.toggle_ramp(id) {
            self.say("It is measured and judged as a ramp. `ramps` in ifcwalk.toml keeps that.");
        } else {
            self.say("It is no longer taken for a ramp.");
        }
    }

    pub fn toggle_routes(&mut self) {
        let configuring = &mut self.session.configuring;
        let is_wanted = !configuring.options.routes.is_on;
        if is_wanted && !configuring.options.selection.touches("access") {
            return self.say("The access rules are left out, by `select` or `ignore`.");
        }
        configuring.layers.flags.routes = Some(is_wanted);
        configuring.read();
        if is_wanted {
            self.layout.bring_up(PaneId::Plan);
            self.say("The plan shades where a wheelchair can go. Select a room to see its way.");
        } else {
            self.say("Step-free routes are off.");
        }
    }

    pub fn pin(&mut self) {
        self.session.pin();
        match self.session.comparing.pinned {
            Some(_) => self.say("Pinned: later exports are compared with this one."),
            None => self.say("Unpinned: the next export is compared with the one before it."),
        }
    }

    pub fn save(&mut self) {
        const UNFINISHED: &str = "This is still being worked out. Try again in a moment.";
        let pane = self.panes.get(self.layout.focused);
        let is_draft = pane.progress().is_some();
        match pane.content() {
            Some(Content::Table(_) | Content::Drawing(..)) if is_draft => self.say(UNFINISHED),
            // A table may wait for the filter, or for the findings.
            Some(Content::Table(_)) if self.session.work().is_some() => self.say(UNFINISHED),
            Some(content) => self.ask(dialogues::save(content, &self.session)),
            None => self.say("Go to Diagnostics to save a report, or to the table or a drawing."),
        }
    }

    pub fn quit(&mut self) {
        if self.session.reporting.holds_up_quitting() {
            self.say("A report is still being written. Quit again to leave without it.");
        } else {
            self.effects.push(Effect::Quit);
        }
    }

    /// The very instance that the finding under the cursor is on, or else the selection.
    fn subject(&mut self) -> Option<Instance<'_>> {
        let of_finding = self.panes.get(self.layout.focused).finding().and_then(|it| it.subject);
        let get = |element| self.session.get(element);
        of_finding.and_then(get).or(self.selection.instance.and_then(get))
    }

    pub fn show_record(&mut self) {
        let project = self.session.project.clone();
        if let Some(popup) = self.subject().map(|subject| Popup::record(&project, subject)) {
            self.show(popup);
        }
    }

    pub fn edit(&mut self) {
        let finding = self.panes.get(self.layout.focused).finding();
        let of_finding = finding.and_then(|finding| Some((finding.file, finding.offset?)));
        let of_subject = self.subject().map(|subject| (subject.model().id, subject.offset()));
        let project = &self.session.project;
        let mut places = [of_finding, of_subject].into_iter().flatten();
        let place = places.find_map(|(file, offset)| Some((project.model(file)?, offset)));
        let (model, offset) = place.unwrap_or((project.first(), 0));
        match self.session.file_of(model).and_then(|file| file.source.path()) {
            Some(path) => self.effects.push(Effect::Edit(path.into(), model.file.line(offset))),
            None => self.say(
                "There is no file to edit. `ifcwalk demo -o clinic.ifc` writes the demo to one.",
            ),
        }
    }

    pub fn copy_guid(&mut self) {
        let guid = self.subject().and_then(Instance::guid).map(Cow::into_owned);
        self.copy(guid);
    }

    pub fn copy_value(&mut self) {
        let value = self.panes.get(self.layout.focused).value(&self.session);
        self.copy(value);
    }

    pub fn copy_record(&mut self) {
        let record = self.subject().map(|subject| subject.record().replace(['\r', '\n'], ""));
        self.copy(record);
    }

    fn copy(&mut self, text: Option<String>) {
        /// Terminals drop what is much longer.
        const LONGEST: usize = 70_000;
        match text.filter(|text| !text.is_empty()) {
            None => self.say("There is nothing to copy here."),
            Some(text) if text.len() > LONGEST => {
                self.say("That is too long for the terminal's clipboard.")
            }
            Some(text) => {
                self.say(format!("Copied {}", fit(&text, 200)));
                // What is pasted into a shell must stay text too.
                self.effects.push(Effect::Copy(printable(&text).into_owned()));
            }
        }
    }
}
