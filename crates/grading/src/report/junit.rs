//! JUnit XML, which continuous-integration and grading services read.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use toolchain_source::printable;

use crate::FileResult;

/// XML has no way to write control characters or these two, not even escaped.
fn legal(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

fn counts(results: &[FileResult]) -> [String; 2] {
    let tests: usize = results.iter().map(|result| result.cases.len()).sum();
    [tests, results.iter().flat_map(FileResult::failures).count()].map(|count| count.to_string())
}

pub(super) fn write(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer::new_with_indent(&mut *sink, b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let [tests, failures] = counts(results);
    writer
        .create_element("testsuites")
        .with_attributes([("tests", tests.as_str()), ("failures", &failures)])
        .write_inner_content(|writer| results.iter().try_for_each(|result| write_suite(writer, result)))?;
    writeln!(sink)
}

fn write_suite(writer: &mut Writer<impl Write>, result: &FileResult) -> io::Result<()> {
    let (file, [tests, failures]) = (legal(&result.file), counts(std::slice::from_ref(result)));
    let owner = result.student.as_deref().map_or(file.clone(), legal);
    let suite = writer.create_element("testsuite");
    let suite = suite.with_attributes([("name", owner.as_str()), ("tests", &tests), ("failures", &failures)]);
    let suite = suite.with_attributes(result.student.as_ref().map(|_| ("file", file.as_str())));
    suite.write_inner_content(|writer| {
        for (case, message) in result.messages() {
            let name = if case.name.is_empty() { owner.clone() } else { legal(&case.name) };
            let element =
                writer.create_element("testcase").with_attributes([("classname", owner.as_str()), ("name", &name)]);
            let Some(failure) = &case.failure else {
                element.write_empty()?;
                continue;
            };
            element.write_inner_content(|writer| {
                let element =
                    writer.create_element("failure").with_attribute(("message", legal(&failure.reason).as_str()));
                element.write_text_content(BytesText::new(&legal(&message))).map(drop)
            })?;
        }
        Ok(())
    })?;
    Ok(())
}
