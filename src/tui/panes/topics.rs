//! The Topics pane: the topics of a BCF file, each with its comments and its elements.

use std::sync::Arc;

use ratatui::layout::Position;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::{Clicked, Gesture, Pane, Scene, Selection};
use crate::bcf::{GlobalIds, LocatedView, Topic, TopicView};
use crate::diff::Matching;
use crate::job::{Job, Pool, Version, Wake};
use crate::model::{ElementId, Instance};
use crate::progress::Progress;
use crate::project::Project;
use crate::report::topics::{TopicLine, lines};
use crate::text::count;
use crate::tui::cursor::Motion;
use crate::tui::outline::{Outline, Row};
use crate::tui::session::Session;
use crate::tui::widgets::Canvas;

/// With the position of its topic.
type TopicRow = (usize, TopicLine);

/// For each topic, the elements of each of its views.
type ViewElements = Arc<Vec<Vec<Vec<ElementId>>>>;

pub struct TopicsPane {
    topics: Arc<Vec<Topic>>,
    outline: Outline<TopicRow>,
    elements: ViewElements,
    /// What the view under the cursor shows.
    shown: Option<Selection>,
    listing: Job<Version, (Outline<TopicRow>, ViewElements)>,
    /// By the elements, the topic and the view.
    locating: Job<(Version, usize, usize), Selection>,
}

impl TopicsPane {
    pub fn new(wake: &Wake) -> TopicsPane {
        let (topics, outline, elements, shown) = Default::default();
        let (listing, locating) = (Job::new(Pool::Quick, wake), Job::new(Pool::Quick, wake));
        TopicsPane { topics, outline, elements, shown, listing, locating }
    }

    pub fn open(&mut self, topics: Arc<Vec<Topic>>) {
        self.topics = topics;
    }

    fn refresh_view(&mut self, project: Arc<Project>) {
        let Some(&(topic, TopicLine { view, .. })) = self.outline.current().map(|row| &row.item)
        else {
            return;
        };
        let (topics, elements) = (self.topics.clone(), self.elements.clone());
        let shown = self.locating.update((Version::of(&elements), topic, view), move |_| {
            match topics[topic].views.get(view) {
                Some(own) => selection(&project, own, &elements[topic][view]),
                None => Selection::default(),
            }
        });
        self.shown = shown.or(self.shown.take());
    }
}

fn selection(project: &Project, view: &TopicView, elements: &[ElementId]) -> Selection {
    let LocatedView { subject, camera } = LocatedView::of(project, view, elements);
    Selection {
        instance: subject,
        element: subject,
        group: Some(Arc::new(elements.iter().copied().collect())).filter(|_| elements.len() > 1),
        spots: Vec::from_iter(camera.map(|camera| camera.target)),
        camera,
        ..Selection::default()
    }
}

fn list(project: &Project, topics: &[Topic]) -> (Outline<TopicRow>, ViewElements) {
    let known = GlobalIds::of(project);
    let (mut rows, mut elements) = (Vec::new(), Vec::new());
    for (position, topic) in topics.iter().enumerate() {
        let found = |view: &TopicView| {
            let own = view.guids.iter().filter_map(|guid| known.get(guid));
            Vec::from_iter(own.map(Instance::element_id))
        };
        elements.push(Vec::from_iter(topic.views.iter().map(found)));
        let lines = lines(topic, &known);
        let title = TopicLine {
            lead: topic.standing(),
            text: topic.title.clone(),
            view: 0,
            element: None,
            is_fault: lines.iter().any(|line| line.is_fault),
        };
        rows.push(Row::new(0, None, position, (position, title)).opened(position == 0));
        for (n, line) in lines.into_iter().enumerate() {
            rows.push(Row::new(1, None, (position, n), (position, line)));
        }
    }
    (Outline::new(rows), Arc::new(elements))
}

impl Pane for TopicsPane {
    fn refresh(&mut self, Scene { session, .. }: &Scene) {
        let (project, topics) = (session.project.clone(), self.topics.clone());
        if !session.has_model {
            return;
        }
        let listed = self.listing.update(Version::of(&project), move |_| list(&project, &topics));
        if let Some((outline, elements)) = listed {
            self.outline.replace(outline);
            self.elements = elements;
        }
        self.refresh_view(session.project.clone());
    }

    fn progress(&self) -> Option<&Progress> {
        self.listing.progress().or(self.locating.progress())
    }

    fn carry_over(&mut self, _: &Matching) {
        self.listing.stop();
        self.locating.stop();
        self.shown = None;
    }

    fn draw(&mut self, canvas: &mut Canvas, _: &Scene) {
        let theme = canvas.theme;
        if self.topics.is_empty() {
            return canvas.notice("The BCF file has no topics.");
        }
        if let Some((_, TopicLine { lead, text, .. })) = self.outline.current().map(|row| &row.item)
            && lead.width() + text.width() + 8 > canvas.area.width.into()
        {
            canvas.detail(text);
        }
        canvas.outline(&mut self.outline, |outline, position, cells| {
            let Row { item: (topic, line), depth, .. } = &outline.rows[position];
            if *depth == 0 {
                let mark = if line.is_fault { " !" } else { "" };
                let title = cells.text(&format!("{}. {}", topic + 1, line.text), theme.heading);
                return title.text(mark, theme.error).gap(2).text(&line.lead, theme.muted);
            }
            let lead = if line.is_fault { theme.error } else { theme.muted };
            let style = if line.element.is_some() { theme.reference } else { Style::new() };
            cells.text(&line.lead, lead).gap(2).text(&line.text, style)
        });
    }

    fn go(&mut self, motion: Motion) {
        self.outline.go(motion);
    }

    fn point(&mut self, at: Position, gesture: Gesture) -> Clicked {
        self.outline.point(at, gesture)
    }

    fn caption(&self, _: &Scene) -> String {
        count(self.topics.len(), "topic")
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("toggle", "comments"), ("follow", "go to"), ("3d", "3D"), ("fill-screen", "enlarge")]
    }

    fn lists_elements(&self) -> bool {
        true
    }

    fn target(&self) -> Option<ElementId> {
        let (_, line) = &self.outline.current()?.item;
        line.element.or(self.shown.as_ref()?.element)
    }

    fn preview(&mut self) -> Option<Selection> {
        let (_, line) = &self.outline.current()?.item;
        line.element.map(Selection::of).or(self.shown.clone().filter(|it| it.element.is_some()))
    }

    fn value(&self, _: &Session) -> Option<String> {
        Some(self.outline.current()?.item.1.text.clone())
    }
}
