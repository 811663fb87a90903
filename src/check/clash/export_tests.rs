//! After any edit, what is taken over from the export before must equal a fresh start.

use std::sync::Arc;

use glam::DVec3;
use proptest::prelude::*;
use regex::{Captures, Regex};

use crate::check::testing::report;
use crate::check::{ClashOptions, ClashSet, ClashSide, Finding, Options};
use crate::model::Model;
use crate::placing::Adjustment;
use crate::project::Project;
use crate::testing::{file, seeded};

const CLASSES: [&str; 6] = [
    "IFCWALL",
    "IFCPIPESEGMENT",
    "IFCPIPEFITTING",
    "IFCBUILDINGELEMENTPROXY",
    "IFCREINFORCINGBAR",
    "IFCSPACE",
];

/// In steps of half a metre, so that blocks often meet, and now and then coincide.
type Steps = [u8; 3];

#[derive(Clone, Copy, Debug)]
struct Block {
    class: usize,
    at: Steps,
    size: Steps,
    /// It shows the file's one shared shape, in place of its own.
    is_mapped: bool,
    is_sleeve: bool,
    /// Beside its solid it has one that cannot be read.
    is_damaged: bool,
    is_in_assembly: bool,
    opening: Option<Steps>,
    joined_to: Option<usize>,
}

#[derive(Clone, Debug, Default)]
struct Draft {
    /// A deleted one leaves a gap, so that the others keep their GlobalIds.
    blocks: Vec<Option<Block>>,
    storey: Steps,
    shared_size: Steps,
    assembly_opening: Option<Steps>,
    is_in_decimetres: bool,
    offset: Steps,
}

#[derive(Clone, Copy, Debug)]
enum Edit {
    Move(Steps),
    Reshape(Steps),
    Delete,
    Add(Block),
    Class(usize),
    Rename,
    Opening(Option<Steps>),
    Join(Option<usize>),
    Assemble,
    AssemblyOpening(Option<Steps>),
    MoveStorey(Steps),
    ReshapeShared(Steps),
    Unit,
    PlaceFile(Steps),
    Limits(f64, Option<f64>),
}

fn block() -> impl Strategy<Value = Block> {
    let flags = prop::array::uniform4(prop::bool::weighted(0.25));
    let links = (prop::option::weighted(0.3, steps()), prop::option::weighted(0.3, 0..5_usize));
    (0..CLASSES.len(), steps(), steps(), flags, links).prop_map(
        |(class, at, size, [is_mapped, is_sleeve, is_damaged, is_in_assembly], links)| {
            let ((opening, joined_to), is_damaged) = (links, is_damaged && !is_sleeve);
            Block {
                class,
                at,
                size,
                is_mapped,
                is_sleeve,
                is_damaged,
                is_in_assembly,
                opening,
                joined_to,
            }
        },
    )
}

fn steps() -> impl Strategy<Value = Steps> {
    prop::array::uniform3(0..3_u8)
}

fn edit() -> impl Strategy<Value = Edit> {
    let limits = (prop::sample::select(vec![0.01, 0.6]), prop::option::of(Just(0.7)));
    prop_oneof![
        steps().prop_map(Edit::Move),
        steps().prop_map(Edit::Reshape),
        Just(Edit::Delete),
        block().prop_map(Edit::Add),
        (0..CLASSES.len()).prop_map(Edit::Class),
        Just(Edit::Rename),
        prop::option::of(steps()).prop_map(Edit::Opening),
        prop::option::of(0..5_usize).prop_map(Edit::Join),
        Just(Edit::Assemble),
        prop::option::of(steps()).prop_map(Edit::AssemblyOpening),
        steps().prop_map(Edit::MoveStorey),
        steps().prop_map(Edit::ReshapeShared),
        Just(Edit::Unit),
        steps().prop_map(Edit::PlaceFile),
        limits.prop_map(|(tolerance, clearance)| Edit::Limits(tolerance, clearance)),
    ]
}

fn metres(steps: Steps) -> DVec3 {
    DVec3::from(steps.map(f64::from)) / 2.0
}

/// Takes three numbers from `id` on.
fn placement(id: usize, above: &str, at: Steps) -> String {
    let (DVec3 { x, y, z }, axes, point) = (metres(at), id + 1, id + 2);
    format!(
        "#{id}=IFCLOCALPLACEMENT({above},#{axes}); #{axes}=IFCAXIS2PLACEMENT3D(#{point},$,$);
         #{point}=IFCCARTESIANPOINT(({x:?},{y:?},{z:?}));"
    )
}

fn solid(id: usize, size: Steps) -> String {
    let DVec3 { x, y, z } = metres(size) + 1.0;
    format!("#{id}=IFCBLOCK(#4,{x:?},{y:?},{z:?});")
}

/// Takes six numbers from `id` on.
fn product(id: usize, head: &str, at: Steps, items: &str) -> String {
    let (shape, body, place) = (id + 1, id + 2, id + 3);
    format!(
        "#{id}={head},$,$,#{place},#{shape},..); #{shape}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}));
         #{body}=IFCSHAPEREPRESENTATION($,'Body',$,({items})); {}",
        placement(place, "#10", at)
    )
}

/// Takes seven numbers from `id` on.
fn opening(id: usize, host: usize, at: Steps) -> String {
    product(id, "IFCOPENINGELEMENT(@,$,$", at, "#16")
        + &format!("#{}=IFCRELVOIDSELEMENT(@,$,$,$,#{host},#{id});", id + 6)
}

impl Draft {
    fn apply(&mut self, edit: Edit, position: usize, clashes: &mut ClashOptions) {
        let position = position % self.blocks.len();
        match (edit, &mut self.blocks[position]) {
            (Edit::Move(at), Some(block)) => block.at = at,
            (Edit::Reshape(size), Some(block)) => block.size = size,
            (Edit::Class(class), Some(block)) => block.class = class,
            (Edit::Rename, Some(block)) => block.is_sleeve ^= true,
            (Edit::Opening(opening), Some(block)) => block.opening = opening,
            (Edit::Join(other), Some(block)) => block.joined_to = other,
            (Edit::Assemble, Some(block)) => block.is_in_assembly ^= true,
            (Edit::Delete, block) => *block = None,
            (Edit::Add(block), _) => self.blocks.push(Some(block)),
            (Edit::AssemblyOpening(opening), _) => self.assembly_opening = opening,
            (Edit::MoveStorey(at), _) => self.storey = at,
            (Edit::ReshapeShared(size), _) => self.shared_size = size,
            (Edit::Unit, _) => self.is_in_decimetres ^= true,
            (Edit::PlaceFile(offset), _) => self.offset = offset,
            (Edit::Limits(tolerance, clearance), _) => {
                (clashes.tolerance, clashes.clearance) = (tolerance, clearance);
                for set in &mut clashes.sets {
                    (set.tolerance, set.clearance) = (tolerance, clearance);
                }
            }
            (_, None) => {}
        }
    }

    fn records(&self) -> String {
        let prefix = if self.is_in_decimetres { ".DECI." } else { "$" };
        let mut records = format!(
            "#1=IFCPROJECT(@,$,$,$,$,$,$,$,#2); #2=IFCUNITASSIGNMENT((#3));
             #3=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.); #4=IFCAXIS2PLACEMENT3D(#5,$,$);
             #5=IFCCARTESIANPOINT((0.,0.,0.)); #6=IFCMAPPEDITEM(#7,#8);
             #7=IFCREPRESENTATIONMAP(#4,#9); #9=IFCSHAPEREPRESENTATION($,'Body',$,(#15));
             #8=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#5,$,$); #17=IFCSPHERE(#4,$);
             #20=IFCELEMENTASSEMBLY(@,..);"
        );
        records += &placement(10, "$", self.storey);
        records += &(solid(15, self.shared_size) + &solid(16, [1; 3]));
        records.extend(self.assembly_opening.map(|at| opening(21, 20, at)));
        let id_of = |position: usize| 100 + 20 * position;
        for (position, block) in self.blocks.iter().enumerate() {
            let (Some(block), id) = (block, id_of(position)) else { continue };
            let name = if block.is_sleeve { "Sleeve" } else { "Block" };
            let head = format!("{}('{position:b>22}',$,'{name}'", CLASSES[block.class]);
            let item = if block.is_mapped { 6 } else { id + 6 };
            let items = format!("#{item}{}", if block.is_damaged { ",#17" } else { "" });
            records += &(product(id, &head, block.at, &items) + &solid(id + 6, block.size));
            records.extend(block.opening.map(|at| opening(id + 7, id, at)));
            if let Some(other) = block.joined_to.map(id_of) {
                records +=
                    &format!("#{}=IFCRELCONNECTSELEMENTS(@,$,$,$,$,#{id},#{other});", id + 14);
            }
            if block.is_in_assembly {
                records += &format!("#{}=IFCRELAGGREGATES(@,$,$,$,#20,(#{id}));", id + 15);
            }
        }
        records
    }

    /// Each export has other instance numbers.
    fn export(&self, name: &str, export: usize) -> Arc<Model> {
        let renumbered = |old: &Captures| format!("#{}", old[1].parse::<usize>().unwrap() + export);
        let text = file("IFC4", &self.records());
        let text = Regex::new("#([0-9]+)").unwrap().replace_all(&text, renumbered).into_owned();
        Arc::new(Model::parse(name.into(), text.into_bytes().into()).unwrap())
    }
}

fn joined(models: &[Arc<Model>; 2], drafts: &[Draft; 2], before: Option<&Project>) -> Project {
    let placed = |(model, draft): (&Arc<Model>, &Draft)| {
        (model.clone(), Adjustment { offset: metres(draft.offset), turn: 0.0 })
    };
    let known = before.map_or(&[][..], |project| &project.geometry.files);
    Project::join_adjusted(models.iter().zip(drafts).map(placed).collect(), known)
}

fn findings(project: &Project, clashes: &ClashOptions) -> Vec<String> {
    let options = Options { clashes: clashes.clone(), ..Options::default() };
    let described = |finding: &Finding| {
        let both = [finding.subject, finding.other].map(|id| id.map(|id| project.at(id)));
        let spot = finding.spot.as_ref().map(|spot| (spot.point, spot.depth));
        format!("{} {both:?} {spot:?} {}", finding.rule, finding.message)
    };
    report("clash", project, options).findings.iter().map(described).collect()
}

fn read_again(model: &Model) -> Arc<Model> {
    Arc::new(Model::parse(model.name.clone(), model.file.bytes().to_vec().into()).unwrap())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_clashes_after_each_edit_are_those_of_a_fresh_start(
        blocks in prop::array::uniform2(prop::collection::vec(block(), 4)),
        has_set in any::<bool>(),
        edits in prop::collection::vec((0..2_usize, 0..8_usize, edit()), 10),
    ) {
        let draft = |all: Vec<_>| Draft { blocks: all.into_iter().map(Some).collect(), ..Draft::default() };
        let mut drafts = blocks.map(draft);
        let mut clashes = ClashOptions { is_on: true, ..ClashOptions::default() };
        if has_set {
            let all: ClashSide =
                Arc::new(|project| project.all("IfcProduct").map(|own| own.element_id()).collect());
            let sides = [all.clone(), all];
            clashes.sets.push(ClashSet { name: "S".into(), sides, tolerance: 0.01, clearance: None });
        }
        let mut models = [drafts[0].export("a.ifc", 0), drafts[1].export("b.ifc", 0)];
        let mut project = joined(&models, &drafts, None);
        findings(&project, &clashes);
        for (export, (file, position, edit)) in (1..).zip(edits) {
            drafts[file].apply(edit, position, &mut clashes);
            if !matches!(edit, Edit::PlaceFile(_) | Edit::Limits(..)) {
                models[file] = drafts[file].export(&models[file].name, export);
            }
            project = joined(&models, &drafts, Some(&project));
            let fresh = joined(&models.each_ref().map(|model| read_again(model)), &drafts, None);
            prop_assert_eq!(findings(&project, &clashes), findings(&fresh, &clashes), "{:?}", edit);
        }
    }
}
