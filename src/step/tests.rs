use proptest::prelude::*;

use super::*;

fn length_as_kind(keyword: &[u8]) -> KeywordId {
    keyword.len() as KeywordId
}

fn scanned(records: &str) -> File {
    let text = format!("ISO-10303-21;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n");
    File::scan(text.into_bytes().into(), &length_as_kind)
}

fn shown(parameter: Parameter) -> String {
    let list = |items: List| items.map(shown).collect::<Vec<_>>().join(" ");
    match parameter {
        Parameter::Unset => "$".into(),
        Parameter::Derived => "*".into(),
        Parameter::Integer(number) => number.to_string(),
        Parameter::Real(number) => format!("{number:?}"),
        Parameter::Text(text) => format!("<{}>", text.decode()),
        Parameter::Enumeration(word) | Parameter::Binary(word) => word.to_string(),
        Parameter::Reference(id) => format!("#{id}"),
        Parameter::List(items) => format!("[{}]", list(items)),
        Parameter::Typed(keyword, items) => format!("{keyword}:{}", list(items)),
        Parameter::Damaged(_) => "?".into(),
    }
}

fn values(file: &File, id: u64) -> String {
    shown(Parameter::List(file.parameters(file.find(id).unwrap())))
}

fn faults(file: &File) -> Vec<(usize, Fault)> {
    let scanned = file.problems().iter().map(|problem| (problem.offset, problem.fault.clone()));
    let records = 0..file.kinds().len() as u32;
    let decoded = records.filter_map(|record| Some((file.offset(record), file.fault(record)?)));
    scanned.chain(decoded).map(|(offset, fault)| (file.line(offset), fault)).collect()
}

#[test]
fn every_kind_of_value_is_decoded() {
    let file = scanned("#1=A($,*,-3,1.5E2,'a,''b)',.t.,\"0F\",#9,((1,2),()),Label('x'));");
    assert_eq!(values(&file, 1), "[$ * -3 150.0 <a,'b)> T 0F #9 [[1 2] []] LABEL:<x>]");
    assert_eq!(faults(&file), []);
}

#[test]
fn comments_and_line_breaks_may_stand_anywhere() {
    let file = scanned("#1\n2 /* ; ' */ = WA\r\nLL ( 'ab\ncd' /*#3=B();*/ , 1.\n25 ,\n#\n7 ) ;");
    assert_eq!(values(&file, 12), "[<abcd> 1.25 #7]");
    assert!(file.keyword(0).is("wall"));
    assert_eq!((file.kinds().len(), faults(&file)), (1, vec![]));
}

#[test]
fn a_string_may_quote_a_record() {
    let file = scanned("#1=A('see;\n#2=B(1);');");
    assert_eq!((values(&file, 1).as_str(), file.find(2)), ("[<see;#2=B(1);>]", None));
    assert_eq!(values(&scanned("#1=A('see;#2=B(');"), 1), "[<see;#2=B(>]");
}

#[test]
fn damage_stays_in_its_record() {
    for (damaged, fault) in [
        ("#1=A(1)", Fault::MissingSemicolon),
        ("#1=A('Ann's',1);", Fault::StrayQuote),
        ("#1=A(1'2);", Fault::StrayQuote),
        ("#1=A('open,1);", Fault::UnclosedString),
        ("#1=A(1 /* open);", Fault::UnclosedComment),
        ("#1=A((1,2);", Fault::UnbalancedBrackets),
        ("#1=A(1));", Fault::UnbalancedBrackets),
        ("#1=A(1.#QNAN);", Fault::BadValue("1.#QNAN".into())),
        ("#1=A(#2=,1);", Fault::BadValue("#2=".into())),
        ("#1=A(1,,2);", Fault::BadValue(String::new())),
        ("<<<<<<< HEAD", Fault::Unreadable("<<<<<<< HEAD".into())),
        ("say 'hello", Fault::Unreadable("say 'hello'".into())),
    ] {
        let file = scanned(&format!("{damaged}\n#2=B('',2);\n#3=C(', c',3);"));
        assert_eq!(faults(&file).first(), Some(&(3, fault.clone())), "{damaged}");
        assert_eq!(values(&file, 2) + &values(&file, 3), "[<> 2][<, c> 3]", "{damaged}");

        let last = scanned(damaged);
        assert_eq!(faults(&last).first(), Some(&(3, fault)), "{damaged}");
        assert!(last.is_complete() && last.markers().len() == 4, "{damaged}");
    }
}

#[test]
fn damage_in_the_frame_or_the_header_spares_the_next_statement() {
    let sound = "ISO-10303-21;\nHEADER;\nFILE_NAME('a','b');\nFILE_SCHEMA(('S'));\nENDSEC;\n\
                 DATA;\n#1=A();\nENDSEC;\nEND-ISO-10303-21;";
    let semicolons = sound.match_indices(';').map(|(at, _)| at);
    for lost in semicolons.chain(sound.find("');")) {
        let damaged = format!("{}{}", &sound[..lost], &sound[lost + 1..]);
        assert_eq!(Header::read(damaged.as_bytes()).schema().as_deref(), Some("S"), "{damaged}");
        let file = File::scan(damaged.clone().into_bytes().into(), &length_as_kind);
        assert!(file.is_complete() && file.problems().len() <= 1, "{damaged}");
        assert_eq!(values(&file, 1), "[]", "{damaged}");
    }
}

#[test]
fn the_first_of_two_records_with_one_number_stands() {
    for id in [1, 5_000_000_000] {
        let file = scanned(&format!("#{id}=A(1);\n#{id}=A(2);"));
        assert_eq!(values(&file, id), "[1]");
        assert_eq!(faults(&file), [(4, Fault::RepeatedId(id))]);
    }
}

#[test]
fn a_file_without_its_end_is_truncated() {
    let file = File::scan(b"DATA;\r#1=A(1);\r#2=A(".to_vec().into(), &length_as_kind);
    assert!(!file.is_complete());
    assert_eq!(faults(&file)[0], (3, Fault::Truncated));
}

fn fragments() -> impl Strategy<Value = String> {
    let whole = "#([0-9]{1,3}|[0-9]{6,16}) ?= ?[A-C]{1,40}\\((1\\.5,|'[a-c;=#]{0,40}',|\\(#1,#2\\),|\n){0,4}\\$\\);\n";
    let broken = "'|''|/\\*|\\*/|;|=|#|#7=A\\(|\r\n|\\(|\\)|,| |x|ENDSEC;|FILE_NAME\\(|\\\\S\\\\";
    let nearly_whole = "#7=A\\((x{0,60}|'|''|\r\n|\n|,|,'a'|\\)| |;|/){0,9}\\);";
    let fragment = prop_oneof![3 => whole, 3 => nearly_whole, 2 => broken];
    proptest::collection::vec(fragment, 0..60).prop_map(|fragments| fragments.concat())
}

proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn any_text_survives_being_quoted(text in "(.|['\\\\\n;]|#2=B\\(|\\\\S\\\\|DATA;){0,8}") {
        let file = scanned(&format!("#1=A({});", string_literal(&text)));
        prop_assert_eq!((values(&file, 1), faults(&file)), (format!("[<{text}>]"), vec![]));
    }

    #[test]
    fn any_typing_error_in_a_record_spares_its_neighbours(
        at in 0_usize..36,
        dropped in 0_usize..40,
        typed in "['();,=#\"\\\\ \n\0x*]{0,3}",
        gap in "\n|\r\n|\r",
    ) {
        let mut record = String::from("#7=B('it''s',$,(#8,#9),L('a;b'),'');");
        record.replace_range(at..record.len().min(at + dropped), &typed);
        let file = scanned(&["#1=A('a');", &record, "#2=C(1);", "#3=C('',')');"].join(&gap));
        prop_assert_eq!([1, 2, 3].map(|id| values(&file, id)), ["[<a>]", "[1]", "[<> <)>]"]);
        prop_assert!(file.is_complete());
    }

    #[test]
    fn the_tuned_and_plain_scanners_agree(text in fragments(), piece in 1_usize..400) {
        assert_scanners_agree(text.as_bytes(), piece);
    }
}

#[test]
fn a_record_that_is_left_open_does_not_run_into_the_next() {
    let file = scanned("#1=A(((1,#5;\n#2=A 'b(#6',1;\n#3=A;\n#4=A('c',#7,3);");
    let references = |id| Vec::from_iter(file.references(file.find(id).unwrap()));
    assert_eq!([1, 2, 3].map(references), [vec![5], vec![6], vec![]]);
    assert_eq!([1, 3].map(|id| values(&file, id)), ["[[[1 #5]]]", "[]"]);
}
