//! From the XML of a topic and of a viewpoint. BCF 3.0 nests what 2.1 lists side by side.

use foldhash::HashMap;
use glam::DVec3;
use roxmltree::{Document, Node};

use super::topic::{Comment, Eye, EyeLens, Topic, TopicView};
use crate::source::too_deep;
use crate::text::fit;

/// No BCF file nests a tenth as deep.
const DEEPEST: usize = 100;
/// Terminal columns of a comment: some pages.
const LONGEST_TEXT: usize = 10_000;
/// In metres: beyond any map, so such a number is damage.
const FARTHEST: f64 = 1e9;

/// `view` reads the viewpoint of this name in the topic's folder.
pub fn topic(
    xml: &str,
    mut view: impl FnMut(&str) -> Result<TopicView, String>,
) -> Result<Topic, String> {
    let document = parse(xml)?;
    let markup = document.root_element();
    let node = child(markup, "Topic").ok_or("it has no Topic")?;
    let attribute = |name| shortened(node.attribute(name).unwrap_or_default());
    let labels =
        children(node, "Labels").flat_map(|labels| labels.descendants()).filter(Node::is_text);
    let labels = labels.map(|label| shortened(label.text().unwrap_or_default()));
    let mut topic = Topic {
        index: text(node, "Index").parse().ok(),
        title: text(node, "Title"),
        status: attribute("TopicStatus"),
        kind: attribute("TopicType"),
        priority: text(node, "Priority"),
        assigned_to: text(node, "AssignedTo"),
        due: text(node, "DueDate"),
        labels: labels.filter(|label| !label.is_empty()).collect(),
        opening: Comment {
            author: text(node, "CreationAuthor"),
            date: text(node, "CreationDate"),
            text: text(node, "Description"),
            view: None,
        },
        ..Topic::default()
    };
    let mut positions = HashMap::default();
    let nested = children(node, "Viewpoints").flat_map(|list| children(list, "ViewPoint"));
    for entry in children(markup, "Viewpoints").chain(nested) {
        let file = text(entry, "Viewpoint");
        // A viewpoint may be only a picture.
        if file.is_empty() {
            continue;
        }
        match view(&file) {
            Ok(view) => {
                positions.extend(entry.attribute("Guid").map(|guid| (guid, topic.views.len())));
                topic.views.push(view);
            }
            Err(cause) => topic.faults.push(format!("{file}: {cause}")),
        }
    }
    let nested = children(node, "Comments").flat_map(|list| children(list, "Comment"));
    for comment in children(markup, "Comment").chain(nested) {
        let guid = child(comment, "Viewpoint").and_then(|view| view.attribute("Guid"));
        topic.comments.push(Comment {
            author: text(comment, "Author"),
            date: text(comment, "Date"),
            text: text(comment, "Comment"),
            view: guid.and_then(|guid| positions.get(guid).copied()),
        });
    }
    topic.comments.sort_by_cached_key(|comment| comment.date.parse::<jiff::Timestamp>().ok());
    Ok(topic)
}

pub fn view(xml: &str) -> Result<TopicView, String> {
    let document = parse(xml)?;
    let root = document.root_element();
    let components = child(root, "Components");
    let part = |name| child(components?, name);
    let hides_the_rest =
        |it: &Node| !matches!(it.attribute("DefaultVisibility"), Some("true" | "1"));
    // BCF 2.0 lists its components with nothing around them.
    let bare = components.filter(|&list| child(list, "Component").is_some());
    let lists =
        [part("Selection"), part("Visibility").filter(hides_the_rest), part("Coloring"), bare];
    let guids = |list: Node| {
        let all = list.descendants().filter_map(|component| component.attribute("IfcGuid"));
        Vec::from_iter(all.map(shortened))
    };
    let guids = lists.into_iter().flatten().map(guids).find(|guids| !guids.is_empty());
    let eye = match child(root, "PerspectiveCamera").or(child(root, "OrthogonalCamera")) {
        Some(camera) => Some(eye(camera).ok_or("its camera has no place or no direction")?),
        None => None,
    };
    Ok(TopicView { guids: guids.unwrap_or_default(), eye })
}

fn eye(camera: Node) -> Option<Eye> {
    /// In degrees: the usual one, and the narrowest and the widest that can be drawn.
    const FIELDS_OF_VIEW: [f64; 3] = [60.0, 1.0, 150.0];
    let number = |node, name| text(node, name).parse().ok().filter(|it: &f64| it.abs() < FARTHEST);
    let vector = |name| {
        let node = child(camera, name)?;
        Some(DVec3::new(number(node, "X")?, number(node, "Y")?, number(node, "Z")?))
    };
    let [usual, narrowest, widest] = FIELDS_OF_VIEW;
    let degrees = number(camera, "FieldOfView").unwrap_or(usual).clamp(narrowest, widest);
    let height = number(camera, "ViewToWorldScale").filter(|&height| height > 0.0);
    Some(Eye {
        position: vector("CameraViewPoint")?,
        direction: vector("CameraDirection")?.try_normalize()?,
        up: vector("CameraUpVector").unwrap_or(DVec3::Z),
        lens: height.map_or(EyeLens::Perspective(degrees.to_radians()), EyeLens::Parallel),
    })
}

fn parse(xml: &str) -> Result<Document<'_>, String> {
    if too_deep(xml, DEEPEST).is_some() {
        return Err(format!("its XML is nested deeper than the limit of {DEEPEST}"));
    }
    Document::parse(xml.trim_start()).map_err(|error| format!("not well-formed XML: {error}"))
}

fn children<'a, 'x>(
    parent: Node<'a, 'x>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'x>> {
    parent.children().filter(move |node| node.tag_name().name() == name)
}

fn child<'a, 'x>(parent: Node<'a, 'x>, name: &'static str) -> Option<Node<'a, 'x>> {
    children(parent, name).next()
}

fn text(parent: Node, name: &'static str) -> String {
    shortened(child(parent, name).and_then(|node| node.text()).unwrap_or_default())
}

fn shortened(text: &str) -> String {
    fit(text.trim(), LONGEST_TEXT).into_owned()
}
