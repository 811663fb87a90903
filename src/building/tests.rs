use std::sync::Arc;

use super::*;
use crate::flight::testing::{Scene, moved, slab};
use crate::model::Model;
use crate::project::Project;
use crate::testing;

/// Each storey is a GlobalId's number, a name, an Elevation in metres, and a count of elements.
fn building(schema: &str, class: &str, storeys: &[(u32, &str, f64, usize)]) -> Arc<Model> {
    let mut records = "#1=IFCPROJECT(@,..);#2=IFCBUILDING(@,..);\
                       #3=IFCRELAGGREGATES(@,$,$,$,#1,(#2));"
        .to_owned();
    for (n, (guid, name, elevation, count)) in storeys.iter().enumerate() {
        let id = 100 * (n + 1);
        records += &format!(
            "#{id}=IFCBUILDINGSTOREY('1{guid:021}',$,'{name}',$,$,$,$,$,.ELEMENT.,{elevation:?});\
             #{}=IFCRELAGGREGATES(@,$,$,$,#2,(#{id}));",
            id + 1
        );
        for element in (0..*count).map(|n| id + 2 + 2 * n) {
            records += &format!(
                "#{element}={class}(@,..);\
                 #{}=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#{element}),#{id});",
                element + 1
            );
        }
    }
    Arc::new(testing::model(schema, &records))
}

fn joined(files: &[&[(u32, &str, f64, usize)]]) -> Vec<String> {
    let models = files.iter().map(|storeys| building("IFC4", "IFCWALL", storeys));
    let project = Project::join(models.collect(), &[]);
    let names = |group: Vec<crate::model::Instance>| {
        group.iter().map(|storey| storey.label().into_owned()).collect::<Vec<_>>().join("+")
    };
    joined_storeys(&project.geometry).into_iter().map(names).collect()
}

#[test]
fn storeys_join_by_global_id_or_else_by_name_and_height() {
    let first = [(1, "Ground", 0.0, 0), (2, "First", 3.0, 0), (3, "Roof", 6.0, 0)];
    let second = [(1, "00", 0.5, 0), (8, "FIRST", 2.93, 0), (9, "Roof", 7.0, 0)];
    assert_eq!(joined(&[&first, &second]), ["Ground+00", "First+FIRST", "Roof", "Roof"]);
}

#[test]
fn storeys_of_one_file_never_join_and_a_global_id_goes_before_a_name() {
    let second = [(7, "Ground", 0.0, 0), (1, "Renamed", 0.0, 0), (8, "Ground", 0.0, 0)];
    let groups = joined(&[&[(1, "Ground", 0.0, 0)], &second]);
    assert_eq!(groups, ["Ground+Renamed", "Ground", "Ground"]);
}

#[test]
fn the_entrance_is_the_well_filled_storey_nearest_the_ground() {
    let storeys =
        [(1, "Cellar", -3.0, 8), (2, "Datum", 0.0, 2), (3, "Hall", 0.6, 5), (4, "Top", 4.0, 8)];
    for class in ["IFCWALL", "IFCFLOWSEGMENT"] {
        let project = Project::join(vec![building("IFC4", class, &storeys)], &[]);
        assert_eq!(entrance_storey(&project.geometry).unwrap().label(), "Hall", "{class}");
    }
}

#[test]
fn each_file_is_sorted_by_its_own_schema() {
    let models = ["IFC2X3", "IFC4X3_ADD2"].map(|one| building(one, "IFCDOOR", &[(1, "", 0.0, 1)]));
    let project = Project::join(models.into(), &[]);
    let categories = Categories::new(&project.geometry);
    let found: Vec<_> = project.all("IfcDoor").map(|door| categories.of(door)).collect();
    assert_eq!(found, [Category::Door; 2]);
}

#[test]
fn any_side_of_an_outline_may_give_the_main_direction() {
    let wedge = [slab(&[[0.0; 3], [10.0, 0.0, 0.0], [3.0, 2.0, 0.0]], 0.2)];
    for degrees in [10.0, 100.0, 190.0, 280.0] {
        let project = Scene::of("IfcSlab", &moved(&wedge, degrees, [0.0; 3])).project();
        let found = main_direction(&project.geometry).unwrap().to_degrees();
        assert!((found - 10.0).abs() < 0.01, "{found} at {degrees}");
    }
}
