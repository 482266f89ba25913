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

/// The attributes that count the cases. Skipped ones are counted only where there are any.
fn counts(results: &[FileResult]) -> Vec<(&'static str, String)> {
    let sum = |count: fn(&FileResult) -> usize| results.iter().map(count).sum::<usize>();
    let skipped = Some(("skipped", sum(FileResult::untested_count))).filter(|(_, count)| *count > 0);
    let counts = [("tests", sum(|result| result.cases.len())), ("failures", sum(FileResult::failed_count))];
    counts.into_iter().chain(skipped).map(|(name, count)| (name, count.to_string())).collect()
}

pub(super) fn write(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer::new_with_indent(&mut *sink, b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    writer
        .create_element("testsuites")
        .with_attributes(counts(results).iter().map(|(name, count)| (*name, count.as_str())))
        .write_inner_content(|writer| results.iter().try_for_each(|result| write_suite(writer, result)))?;
    writeln!(sink)
}

fn write_suite(writer: &mut Writer<impl Write>, result: &FileResult) -> io::Result<()> {
    let (file, owner, counts) = (legal(&result.file), legal(result.owner()), counts(std::slice::from_ref(result)));
    let suite = writer.create_element("testsuite").with_attribute(("name", owner.as_str()));
    let suite = suite.with_attributes(counts.iter().map(|(name, count)| (*name, count.as_str())));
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
                let element = writer.create_element(if case.is_tested { "failure" } else { "skipped" });
                let element = element.with_attribute(("message", legal(&failure.reason).as_str()));
                element.write_text_content(BytesText::new(&legal(&case.evidence.after(&message)))).map(drop)
            })?;
        }
        Ok(())
    })?;
    Ok(())
}
