//! Results as JUnit XML, which Jenkins and most grading systems read.

use std::io;
use std::path::{Component, Path};
use std::time::Duration;

use pl0::printable;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

/// One result.
pub(super) struct Case<'a> {
    /// What it is listed under, such as its folder.
    pub group: &'a Path,
    pub name: String,
    pub time: Duration,
    /// How it failed, if it did.
    pub problem: Option<&'a str>,
}

pub(super) fn document(cases: &[Case<'_>]) -> io::Result<Vec<u8>> {
    let total = cases.len().to_string();
    let failed = cases.iter().filter(|case| case.problem.is_some()).count().to_string();
    let time = seconds(cases.iter().map(|case| case.time).sum());
    let summary = [("name", "pl0"), ("tests", &total), ("failures", &failed), ("errors", "0"), ("time", &time)];
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites").with_attributes(summary).write_inner_content(|xml| {
        let suite = xml.create_element("testsuite").with_attributes(summary);
        suite.write_inner_content(|xml| cases.iter().try_for_each(|case| write_case(xml, case)))?;
        Ok(())
    })?;
    let mut document = xml.into_inner();
    document.push(b'\n');
    Ok(document)
}

fn write_case(xml: &mut Writer<Vec<u8>>, case: &Case<'_>) -> io::Result<()> {
    let (class, name, time) = (legal(&class_name(case.group)), legal(&case.name), seconds(case.time));
    let attributes = [("classname", class.as_str()), ("name", &name), ("time", &time)];
    let element = xml.create_element("testcase").with_attributes(attributes);
    match case.problem {
        None => element.write_empty()?,
        Some(problem) => element.write_inner_content(|xml| {
            let failure = xml.create_element("failure").with_attribute(("message", "the run is not as expected"));
            failure.write_text_content(BytesText::new(&legal(problem)))?;
            Ok(())
        })?,
    };
    Ok(())
}

/// Jenkins cuts a class name at its dots, as in Java, and shows a blank for a part that is empty.
/// So `./week.1/loops` becomes `week_1.loops`.
fn class_name(group: &Path) -> String {
    let mut parts = Vec::new();
    for component in group.components() {
        if let Component::Normal(name) = component {
            parts.push(name.to_string_lossy().replace('.', "_"));
        }
    }
    if parts.is_empty() { "pl0".to_owned() } else { parts.join(".") }
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

/// XML has no way at all to write control characters and a few others.
fn legal(text: &str) -> String {
    let stand_in = |character| match character {
        '\n' => character,
        '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ => printable(character),
    };
    text.chars().map(stand_in).collect()
}
