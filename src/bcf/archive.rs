//! Takes the topics out of the archive. Pictures and attached files are never unpacked.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use foldhash::HashMap;
use zip::ZipArchive;

use super::markup;
use super::topic::Topic;
use crate::error::{Error, Result};
use crate::text::{fit, grouped};

/// In bytes, unpacked: room for a view that names 200,000 elements.
const LARGEST_PART: u64 = 32 << 20;
/// In bytes: all topics and views together.
const MOST_UNPACKED: u64 = 256 << 20;
const MOST_TOPICS: usize = 50_000;
/// In bytes: what opening a part counts as, so that many empty ones also reach the limit.
const COST_OF_OPENING: u64 = 512;
/// In columns: room for the GUID that a folder is named by.
const LONGEST_FOLDER: usize = 80;

const USUAL_VIEW: &str = "viewpoint.bcfv";

struct Archive {
    zip: ZipArchive<BufReader<File>>,
    /// By name in small letters, with forward slashes.
    positions: HashMap<String, usize>,
    unpacked: u64,
}

/// In the sender's order. A damaged topic is listed too, with its fault.
pub fn read(path: &Path) -> Result<Vec<Topic>> {
    let refusal = |cause: &str| Error::at(path.display(), cause);
    let file = File::open(path).map_err(|error| refusal(&error.to_string()))?;
    let zip = ZipArchive::new(BufReader::new(file))
        .map_err(|_| refusal("this is no BCF file: it is no zip archive, or is cut short"))?;
    let name = |position| Some((plain(&zip.name_for_index(position)?.ok()?), position));
    let names = Vec::from_iter((0..zip.len()).filter_map(name));
    let folders = names.iter().filter_map(|(name, _)| name.strip_suffix("markup.bcf"));
    let folders = Vec::from_iter(folders.filter(|folder| folder.ends_with('/')));
    if folders.is_empty() && !names.iter().any(|(name, _)| name.ends_with("bcf.version")) {
        return Err(refusal(
            "this zip archive is no BCF file: it has no bcf.version and no topics",
        ));
    }
    if folders.len() > MOST_TOPICS {
        let most = grouped(MOST_TOPICS);
        return Err(refusal(&format!("it has more topics than the limit of {most}; split it")));
    }
    let mut archive = Archive { zip, positions: names.iter().cloned().collect(), unpacked: 0 };
    let mut topics = Vec::new();
    for folder in folders {
        topics.push(archive.topic(folder));
        if archive.unpacked > MOST_UNPACKED {
            let most = MOST_UNPACKED >> 20;
            return Err(refusal(&format!("its topics unpack to more than the limit of {most} MB")));
        }
    }
    topics.sort_by_cached_key(|one| (one.index.unwrap_or(i64::MAX), one.opening.date.clone()));
    Ok(topics)
}

impl Archive {
    fn topic(&mut self, folder: &str) -> Topic {
        let xml = self.text(&format!("{folder}markup.bcf"));
        let has_usual_view = self.positions.contains_key(&format!("{folder}{USUAL_VIEW}"));
        let mut view = |name: &str| markup::view(&self.text(&format!("{folder}{}", plain(name)))?);
        let mut topic =
            xml.and_then(|xml| markup::topic(&xml, &mut view)).unwrap_or_else(|cause| Topic {
                faults: vec![format!("markup.bcf: {cause}")],
                ..Topic::default()
            });
        // Early writers leave their one viewpoint out of the markup.
        let is_reported = topic.faults.iter().any(|fault| fault.starts_with(USUAL_VIEW));
        if topic.views.is_empty() && has_usual_view && !is_reported {
            match view(USUAL_VIEW) {
                Ok(view) => topic.views.push(view),
                Err(cause) => topic.faults.push(format!("{USUAL_VIEW}: {cause}")),
            }
        }
        if topic.title.is_empty() {
            topic.title = format!("Topic {}", fit(folder.trim_end_matches('/'), LONGEST_FOLDER));
        }
        topic
    }

    fn text(&mut self, name: &str) -> std::result::Result<String, String> {
        self.unpacked += COST_OF_OPENING;
        if self.unpacked > MOST_UNPACKED {
            return Err("too much is unpacked already".into());
        }
        let position = *self.positions.get(name).ok_or("it is not in the archive")?;
        let part = self.zip.by_index(position).map_err(|error| error.to_string())?;
        let mut bytes = Vec::new();
        let read = part.take(LARGEST_PART + 1).read_to_end(&mut bytes);
        self.unpacked += bytes.len() as u64;
        if read.map_err(|error| format!("it is damaged ({error})"))? as u64 > LARGEST_PART {
            return Err(format!("it is larger than the limit of {} MB", LARGEST_PART >> 20));
        }
        // This follows a byte-order mark, also one of UTF-16.
        Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
    }
}

fn plain(name: &str) -> String {
    name.replace('\\', "/").to_lowercase()
}
