//! What the tables of names and values should hold.

use toolchain_machine::compare::quoted;
use toolchain_macros::{Definition, Value};
use toolchain_pipeline::Build;
use toolchain_source::Span;
use toolchain_tables::{CallLog, MdtLayout};

use crate::compare::mnt;
use crate::compare::numbering::label_of;

/// The rows of one macro or one call.
#[derive(Clone)]
pub(super) struct Group<'a> {
    pub(super) definition: &'a Definition,
    /// The number of the call, from 1.
    pub(super) call: Option<usize>,
    /// Each name with its value. Either may be all that a student lists.
    pub(super) items: Vec<(String, String)>,
    /// Which item is the label parameter.
    pub(super) label: Option<usize>,
    pub(super) source: Span,
}

/// What a row has beside its index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cells {
    Name,
    Value,
    NameAndValue,
}

/// One view of what a table holds.
pub(super) struct Contents<'a> {
    pub(super) groups: Vec<Group<'a>>,
    pub(super) cells: &'static [Cells],
    pub(super) assumptions: Vec<&'static str>,
}

/// The views that courses take of the table `key`, the usual one first.
pub(super) fn contents<'a>(key: &str, build: &'a Build, calls: &CallLog) -> Vec<Contents<'a>> {
    let view = |groups, cells| Contents { groups, cells, assumptions: Vec::new() };
    let names =
        |names: &mut dyn Iterator<Item = &str>| names.map(|name| (name.to_string(), name.to_string())).collect();
    let parameters = || labelled(of_macros(build, |it| names(&mut it.parameters.names())));
    let arguments =
        || labelled(of_calls(build, calls, |it, call| with_values(it.parameters.names(), calls.arguments(call))));
    match key {
        "pntab" => vec![view(parameters(), &[Cells::Name])],
        "evntab" => vec![view(of_macros(build, |it| names(&mut it.variables().map(|(name, _)| name))), &[Cells::Name])],
        "ssntab" => vec![view(of_macros(build, |it| names(&mut it.sequencing.names())), &[Cells::Name])],
        "kpdtab" | "pdt" => vec![view(of_macros(build, defaults), &[Cells::NameAndValue])],
        "sstab" | "sst" => sequencing_symbols(build),
        "evtab" | "evt" => {
            let variables = of_calls(build, calls, |it, call| {
                with_values(it.variables().map(|(name, _)| name), calls.variables(call))
            });
            vec![view(variables, &[Cells::Value, Cells::NameAndValue])]
        }
        "ala" => {
            let assuming = |groups, clause| Contents {
                groups,
                cells: &[Cells::Value, Cells::NameAndValue],
                assumptions: vec![clause],
            };
            let mut views = vec![view([parameters(), arguments()].concat(), &[Cells::Value])];
            views.push(Contents {
                cells: &[Cells::Value],
                ..assuming(parameters(), "it is the ALA of pass 1, which holds the parameters")
            });
            views.extend(
                (calls.count() > 0)
                    .then(|| assuming(arguments(), "it is the ALA of pass 2, which holds the arguments")),
            );
            views
        }
        _ => vec![view(arguments(), &[Cells::Value, Cells::NameAndValue])],
    }
}

/// Why a table has this item.
pub(super) fn reason(key: &str, build: &Build, group: &Group, (name, value): &(String, String)) -> String {
    let (macro_name, source) = (&group.definition.name, quoted(build.sources().files.text(group.source)));
    let value = if value.is_empty() { "null".to_string() } else { format!("`{value}`") };
    match key {
        "evntab" => format!("`{name}` is a variable of `{macro_name}`; they are entered in the order of the body"),
        "ssntab" => format!(
            "`.{name}` is a sequencing symbol of `{macro_name}`; each is entered when it is first used or defined"
        ),
        "kpdtab" | "pdt" => format!("`{source}` gives `{name}` the default {value}"),
        "sstab" | "sst" => format!("`.{name}` labels row {} of the MDT", value.trim_matches('`')),
        "evtab" | "evt" => format!("`{name}` is {value} when this call of `{macro_name}` ends"),
        _ if group.call.is_some() => format!(
            "in this call of `{macro_name}`, the parameter `{name}` gets {value}, from its argument or else its default"
        ),
        _ => format!("the parameters of `{macro_name}` are entered in the order of `{source}`"),
    }
}

fn with_values<'a>(names: impl Iterator<Item = &'a str>, values: &[Value]) -> Vec<(String, String)> {
    names.zip(values).map(|(name, value)| (name.to_string(), value.to_string())).collect()
}

fn defaults(definition: &Definition) -> Vec<(String, String)> {
    let parameters = definition.parameters.iter();
    parameters
        .filter_map(|(name, parameter)| Some((name.to_string(), parameter.default.as_ref()?.to_string())))
        .collect()
}

fn of_macros(build: &Build, items: impl Fn(&Definition) -> Vec<(String, String)>) -> Vec<Group<'_>> {
    let group = |definition| Group {
        definition,
        call: None,
        items: items(definition),
        label: None,
        source: definition.prototype_line,
    };
    build.expansion().definitions.iter().map(|definition| group(definition)).collect()
}

fn of_calls<'a>(
    build: &'a Build,
    calls: &CallLog,
    items: impl Fn(&Definition, usize) -> Vec<(String, String)>,
) -> Vec<Group<'a>> {
    let groups = build.map().calls.iter().take(calls.count()).enumerate().map(|(index, call)| {
        let definition = &*build.expansion().definitions[call.definition as usize];
        Group {
            definition,
            call: Some(index + 1),
            items: items(definition, index),
            label: None,
            source: call.origin.line,
        }
    });
    groups.collect()
}

fn labelled(groups: Vec<Group>) -> Vec<Group> {
    groups.into_iter().map(|group| Group { label: label_of(group.definition), ..group }).collect()
}

/// A sequencing symbol points into the MDT, so its value depends on which rows that has.
fn sequencing_symbols(build: &Build) -> Vec<Contents<'_>> {
    let view = |layout: MdtLayout| {
        let starts: Vec<usize> = layout.starts(&build.expansion().definitions).map(|(_, start)| start).collect();
        let groups = of_macros(build, |definition| {
            let declarations: Vec<usize> = (0..definition.rows.len())
                .filter(|row| !layout.has_declarations && definition.rows[*row].is_declaration())
                .collect();
            let number = |row: usize| {
                starts[definition.index] + usize::from(layout.has_prototypes()) + row
                    - declarations.partition_point(|at| *at < row)
            };
            definition
                .sequencing
                .iter()
                .map(|(name, row)| (name.to_string(), row.map(|row| number(row).to_string()).unwrap_or_default()))
                .collect()
        });
        Contents {
            groups,
            cells: &[Cells::Value, Cells::NameAndValue],
            assumptions: mnt::assumptions(layout).collect(),
        }
    };
    mnt::layouts(build).into_iter().map(view).collect()
}
