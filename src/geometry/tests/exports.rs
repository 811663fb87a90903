//! Which elements take over their Body from the export before.

use std::sync::Arc;

use glam::DAffine3;

use crate::geometry::Shapes;
use crate::testing::model;

const WALLS: &str = "
    #1=IFCWALL(@,$,$,$,$,#11,#21,..); #2=IFCWALL(@,$,$,$,$,#12,#22,..);
    #11=IFCLOCALPLACEMENT($,#13); #12=IFCLOCALPLACEMENT($,#13); #13=IFCAXIS2PLACEMENT3D(#14,$,$);
    #14=IFCCARTESIANPOINT((0.,0.,0.));
    #21=IFCPRODUCTDEFINITIONSHAPE($,$,(#23)); #22=IFCPRODUCTDEFINITIONSHAPE($,$,(#23,#24));
    #23=IFCSHAPEREPRESENTATION($,'Body',$,(#25)); #24=IFCSHAPEREPRESENTATION($,'Body','#;',(#26));
    #25=IFCBLOCK(#13,1.,1.,1.); #26=IFCBLOCK(#13,1.,1.,2.);";

/// For each of the two walls, whether it has taken over its Body.
fn kept(old: &str, new: &str) -> Vec<bool> {
    let old = Shapes::new(Arc::new(model("IFC4", old)), DAffine3::IDENTITY);
    let ids =
        |file: &Shapes| Vec::from_iter(file.model.all("IfcWall").map(|own| file.body_id(own)));
    let before = ids(&old);
    let after = ids(&old.next_export(Arc::new(model("IFC4", new))));
    before.into_iter().zip(after).map(|(before, after)| before == after).collect()
}

#[test]
fn other_numbers_are_no_change_and_an_edit_changes_only_those_that_use_it() {
    let renumbered = WALLS.replace("#2", "#72").replace("#1", "#901");
    assert_eq!(kept(WALLS, &renumbered), [true, true]);
    assert_eq!(kept(WALLS, &renumbered.replace("1.,2.)", "1.,2.5)")), [true, false]);
    assert_eq!(kept(WALLS, &renumbered.replace("0.,0.))", "0.,1.))")), [false, false]);
    assert_eq!(
        kept(WALLS, &WALLS.replace("#26=IFCBLOCK", "#26=IFCRECTANGULARPYRAMID")),
        [true, false]
    );
}

#[test]
fn a_comment_hides_no_change() {
    let old = WALLS.replace("'#;',(#26)", "$,/* it's; */(#26)");
    assert_eq!(kept(&old, &old), [true, true]);
    assert_eq!(kept(&old, &old.replace("1.,2.)", "1.,3.)")), [true, false]);
}

#[test]
fn two_bodies_in_another_order_are_a_change() {
    let first = "#23=IFCSHAPEREPRESENTATION($,'Body',$,(#25));";
    assert_eq!(kept(WALLS, &(WALLS.replace(first, "") + first)), [true, false]);
}

#[test]
fn a_cycle_counts_as_a_change() {
    let cyclic = WALLS.replace("(#26));", "(#26,#27)); #27=IFCBOOLEANRESULT(.UNION.,#27,#27);");
    assert_eq!(kept(&cyclic, &cyclic), [true, false]);
}

#[test]
fn an_element_is_found_again_by_its_global_id_or_else_by_its_position() {
    let named = WALLS.replace("#1=IFCWALL(@", "#1=IFCWALL('a'").replace("(@", "('b'");
    assert_eq!(kept(&named, &format!("#3=IFCSLAB(@,$,$,$,$,#11,#21,..); {named}")), [true, true]);
    assert_eq!(kept(&named, WALLS), [true, true]);
}
