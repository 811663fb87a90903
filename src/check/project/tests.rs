use crate::check::Options;
use crate::check::testing::findings_with;
use crate::placing::testing::{columns, conversion, joined};

const POSITION: &str = "400000.,300000.,0.,$,$,$";

/// The messages of one rule.
fn found(rule: &str, files: &[&str]) -> Vec<String> {
    let found = findings_with(&format!("project/{rule}"), &joined(files), Options::default());
    found.iter().map(|line| line.split_once(": ").unwrap().1.to_owned()).collect()
}

/// Six columns in no regular pattern.
fn frame([east, north]: [f64; 2]) -> String {
    let points = [[0.0, 0.0], [7.0, 1.0], [16.0, 3.0], [2.0, 11.0], [9.0, 15.0], [21.0, 19.0]];
    columns(&points.map(|[x, y]| [x + east, y + north]))
}

fn with_storey(at: [f64; 2], name: &str, elevation: f64) -> String {
    frame(at) + &format!("#30=IFCBUILDINGSTOREY(@,$,'{name}',$,$,$,$,$,$,{elevation:?});")
}

#[test]
fn files_that_agree_have_no_findings() {
    let file = with_storey([0.0; 2], "Upper", 3.0) + &conversion(POSITION);
    assert_eq!(findings_with("project", &joined(&[&file, &file]), Options::default()), [""; 0]);
}

#[test]
fn the_file_that_lies_away_from_most_is_named_even_if_it_is_the_first() {
    let (here, there) = (frame([0.0; 2]), frame([500.0, 0.0]));
    assert_eq!(
        found("apart", &[&there, &here, &here]),
        [
            "a.ifc lies 478.6 m away from b.ifc; an offset of about -500 m, 0 mm, 0 mm would bring it there"
        ]
    );
    assert!(found("apart", &[&here, &there])[0].starts_with("b.ifc lies"));
}

#[test]
fn a_shift_of_a_few_metres_is_found_with_the_offset_that_undoes_it() {
    let found = found("apart", &[&frame([0.0; 2]), &frame([3.0, -4.0])]);
    let offset = "an offset of -3000 mm, 4000 mm, 0 mm";
    assert!(
        found[0].starts_with("b.ifc is shifted by 5000 mm") && found[0].ends_with(offset),
        "{found:?}"
    );
}

#[test]
fn a_shifted_first_file_is_the_one_named_if_the_others_agree() {
    let (here, there) = (frame([0.0; 2]), frame([3.0, -4.0]));
    let found = found("apart", &[&there, &here, &here]);
    assert!(found.len() == 1 && found[0].starts_with("a.ifc is shifted"), "{found:?}");
}

#[test]
fn a_finish_a_twin_wing_and_part_of_a_grid_are_no_shift() {
    let grid = |count: u32, east: f64| {
        columns(&Vec::from_iter(
            (0..count).map(|n| [f64::from(n / 3) * 6.0 + east, f64::from(n % 3) * 6.0]),
        ))
    };
    for files in [
        [frame([0.0; 2]), frame([0.1, 0.0])],
        [frame([0.0; 2]), frame([25.0, 0.0])],
        [grid(18, 0.0), grid(6, 6.05)],
    ] {
        assert_eq!(found("apart", &[&files[0], &files[1]]), [""; 0]);
    }
}

#[test]
fn a_difference_that_was_resolved_is_explained() {
    let first = frame([0.0; 2]) + &conversion(POSITION);
    for (second, words) in [
        (
            frame([0.0; 2]),
            "b.ifc has no map position, and is taken to have the same coordinates as a.ifc",
        ),
        (
            frame([400_000.0, 300_000.0]),
            "coordinates of a.ifc: it is moved by -400000 m, -300000 m, 0 mm",
        ),
        (
            frame([20.0, 0.0]) + &conversion("399980.,300000.,0.,$,$,$"),
            "it is moved by -20 m, 0 mm, 0 mm",
        ),
    ] {
        let notes = found("placed", &[&first, &second]);
        assert!(notes[0].ends_with(words), "{notes:?}");
        assert_eq!(found("apart", &[&first, &second]), [""; 0]);
    }
}

#[test]
fn reference_systems_are_compared_by_their_codes() {
    let first = frame([0.0; 2]) + &conversion(POSITION);
    let named = |name| found("reference-system", &[&first, &first.replace("EPSG:27700", name)]);
    assert_eq!(named("urn:ogc:def:crs:EPSG::27700"), [""; 0]);
    assert_eq!(
        named("EPSG:2157"),
        ["The reference system is 'EPSG:2157' in b.ifc, but 'EPSG:27700' in a.ifc"]
    );
}

#[test]
fn a_storey_keeps_its_height_and_name_within_one_building() {
    let first = with_storey([0.0; 2], "Upper", 3.0);
    assert_eq!(
        found("storey-height", &[&first, &with_storey([0.0; 2], "UPPER", 3.1)]),
        ["Storey 'UPPER' is 100 mm higher than in a.ifc: at 3100 mm, not 3000 mm"]
    );
    assert_eq!(found("storey-height", &[&first, &with_storey([25.0, 0.0], "Upper", 3.1)]), [""; 0]);
    assert_eq!(
        found("storey-name", &[&first, &with_storey([0.0; 2], "01", 3.0)]),
        ["Storey '01' is named 'Upper' in a.ifc"]
    );
}

#[test]
fn an_element_of_two_files_is_reported_once_with_its_distance() {
    let file = |at| frame(at).replace("#100=IFCCOLUMN(@", "#100=IFCCOLUMN('shared'");
    let (here, there) = (file([0.0; 2]), file([2.0, 0.0]));
    assert_eq!(found("shared-element", &[&here, &here]), ["'C100' is in a.ifc too"]);
    assert_eq!(found("shared-element", &[&here, &there]), ["'C100' is in a.ifc too, 2000 mm away"]);
}

#[test]
fn a_place_for_a_misspelt_file_is_reported_once() {
    let folder = tempfile::tempdir().unwrap();
    let placed_files = vec![folder.path().to_owned(), folder.path().join("b.icf")];
    let (file, options) = (frame([0.0; 2]), Options { placed_files, ..Options::default() });
    let found = findings_with("project/unknown-file", &joined(&[&file, &file]), options);
    assert_eq!(found.len(), 1);
    assert!(
        found[0].ends_with("b.icf, but there is no such file; did you mean b.ifc?"),
        "{found:?}"
    );
}
