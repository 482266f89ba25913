//! What the user of an editor can set: a line in the file, or the flags that the editor starts the server with.

use toolchain_source::{Control, Wording};

pub(crate) const WORDING: Wording = Wording::new(name);

fn name(control: &Control) -> String {
    match (control, control.to_string()) {
        (Control::AnyMachine, _) => "a line `;; machine: NAME`".into(),
        (Control::Machine(name), _) => format!("a line `;; machine: {name}`"),
        (Control::MakeLibrary, _) => "name it in the language server's flag `--lib=FILE`".into(),
        // An editor keeps its flags in a list, where a flag and its value are one item.
        (_, flag) if flag.starts_with("`--") => format!("the language server's flag {}", flag.replace(' ', "=")),
        (_, words) => words,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flag_is_named_as_an_editor_takes_it() {
        assert_eq!(name(&Control::OnlyCompSetsCc), "the language server's flag `--cc=comp-only`");
        assert_eq!(name(&Control::Machine("sicxe")), "a line `;; machine: sicxe`");
    }
}
