use std::time::Duration;

use tempfile::TempDir;

use super::*;

const MAIN_IN_C: &str = "int main() { return 0; }";

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn rules(commands: &[&str]) -> Rules {
    let run = commands.iter().map(|command| command.to_string()).collect();
    Rules { build: None, run, main: None, timeout: Duration::from_secs(20), sandbox: None }
}

fn sources(files: &[(&str, &str)], main: Option<&str>) -> Result<String, String> {
    let rules = Rules { main: main.map(str::to_string), ..rules(&[]) };
    Program::open(folder_with(files).path(), false, &rules).map(|program| program.folder().sources.join(" "))
}

fn names(path: &Path, may_look_above: bool) -> String {
    let rules = rules(&[]);
    Program::open(path, may_look_above, &rules).unwrap().folder().files.keys().cloned().collect::<Vec<_>>().join(" ")
}

#[test]
fn of_several_programs_none_is_picked_unasked() {
    let files = [("a/Pass1.c", MAIN_IN_C), ("pass2.py", "print()"), ("notes.c", "// int main() {}")];
    assert!(sources(&files, None).unwrap_err().contains("2 programs: `a/Pass1.c`, `pass2.py`"));
    assert_eq!(sources(&files, Some("PASS1.C")).unwrap(), "Pass1.c");
    assert!(sources(&files, Some("pass3.c")).unwrap_err().contains("no program is called `pass3.c`"));
}

#[test]
fn the_sources_are_those_that_the_program_needs() {
    let c = [
        ("main.c", "#include \"TABLE.h\"\nextern int size;\nint main() { if (size) enter(); }"),
        ("table.h", "void enter(void);"),
        ("enter.c", "void enter(void) {}"),
        ("sizes.c", "int size = 3;"),
        ("unused.c", "void other(void) {}"),
    ];
    assert_eq!(sources(&c, None).unwrap(), "main.c table.h enter.c sizes.c");
    let java = [
        ("A.java", "class A { public static void main(String[] a) { new Row(); new Own(); } } class Own {}"),
        ("B.java", "class B { public static void main(String[] a) {} } class Row {} class Own {}"),
        ("Row.java", "class Row {}"),
    ];
    assert_eq!(sources(&java, Some("A")).unwrap(), "A.java Row.java");
    let python = [("go.py", "from lib import optab"), ("lib/optab.py", "import os"), ("lib/__init__.py", "")];
    assert_eq!(sources(&python, None).unwrap(), "go.py lib/__init__.py lib/optab.py");
}

#[test]
fn the_folder_is_the_projects_root_but_never_the_class() {
    let java = "package lab; class Main { public static void main(String[] a) {} }";
    let folder = folder_with(&[("src/lab/Main.java", java), ("in.txt", ""), ("Old.class", ""), (".git/HEAD", "")]);
    assert_eq!(names(folder.path(), false), "in.txt src/lab/Main.java");
    assert_eq!(names(&folder.path().join("src/lab/Main.java"), true), "in.txt src/lab/Main.java");
    assert_eq!(names(&folder.path().join("src"), false), "lab/Main.java");
    assert_eq!(names(&folder.path().join("src/lab/Main.java"), false), "Main.java");
}

#[cfg(unix)]
mod running {
    use std::os::unix::fs::symlink;

    use toolchain_lab::Limit;

    use super::*;

    fn printed(run: Result<Run, String>) -> String {
        let run = run.unwrap();
        String::from_utf8([run.standard_output, run.standard_error].concat()).unwrap()
    }

    #[test]
    fn only_links_that_stay_in_the_folder_are_followed() {
        let class = folder_with(&[("ada/a.c", MAIN_IN_C), ("ben/b.c", MAIN_IN_C), ("ada/in", "")]);
        for (target, link) in [("in", "ada/own"), ("../ben/b.c", "ada/other"), ("../ben", "ada/all"), ("ben", "cy")] {
            symlink(target, class.path().join(link)).unwrap();
        }
        assert_eq!(names(&class.path().join("ada"), false), "a.c in own");
        assert!(Program::open(&class.path().join("cy"), false, &rules(&[])).is_err());
    }

    #[test]
    fn each_run_finds_the_folder_as_it_was() {
        let outside = folder_with(&[("kept", "kept")]);
        let folder = folder_with(&[("same", "1"), ("gone", "2"), ("sub/kept", "3"), ("moved", "4")]);
        let changes = format!(
            "printf 1 > same; mv moved gone; rm -r sub; ln -s '{0}' sub; ln -sf '{0}/kept' link; \
             mkdir new; echo > new/locked; chmod 0 new/locked new",
            outside.path().display()
        );
        let rules = rules(&["echo *; cat same gone sub/* moved", &changes]);
        let mut program = Program::open(folder.path(), false, &rules).unwrap();
        let mut feed = Feed::default();
        let written = program.run(&feed).unwrap().written;
        assert_eq!(written.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["gone", "new/locked", "same"]);
        feed.files = vec![("link".into(), b"5".into()), ("sub/kept".into(), b"6".into())];
        assert_eq!(printed(program.run(&feed)), "gone link moved same sub\n1264");
        assert_eq!(printed(program.run(&Feed::default())), "gone moved same sub\n1234");
        assert_eq!(fs::read(outside.path().join("kept")).unwrap(), b"kept");
    }

    #[test]
    fn the_name_of_the_input_stays_text() {
        let rules = rules(&["printf '%s|' {input} \"{input}\" '{input}'"]);
        let mut feed = Feed::default();
        feed.input = "a 'b\" $(echo c); *".to_string();
        let run = Program::open(folder_with(&[]).path(), false, &rules).unwrap().run(&feed);
        assert_eq!(printed(run), format!("{}|", feed.input).repeat(3));
    }

    #[test]
    fn what_was_built_is_there_in_every_run() {
        let build = "mkdir out; echo 'echo built' > out/go; chmod +x out/go".to_string();
        let rules = Rules { build: Some(build), ..rules(&["out/go; rm -r out"]) };
        let mut program = Program::open(folder_with(&[]).path(), false, &rules).unwrap();
        assert_eq!([(); 2].map(|()| printed(program.run(&Feed::default()))), ["built\n"; 2]);
    }

    #[test]
    fn a_run_ends_at_each_limit() {
        let rules = rules(&["read line; eval \"$line\""]);
        let mut program = Program::open(folder_with(&[]).path(), false, &rules).unwrap();
        let mut run = |line: &str, is_hurried| {
            let mut feed = Feed::default();
            (feed.keyboard, feed.is_hurried) = (line.to_string(), is_hurried);
            program.run(&feed).unwrap()
        };
        assert_eq!(run("sleep 100 &", false).limit, None);
        assert!(matches!(run("sleep 100", true).limit, Some(Limit::Seconds(0.5..20.0))));
        for flood in ["yes", "yes >&2", "yes > file", "while :; do : > $((n += 1)); done"] {
            assert_eq!(run(flood, false).limit, Some(Limit::Output), "{flood}");
        }
        assert_eq!(run("kill -SEGV $$", false).crash.unwrap(), "a segmentation fault");
    }

    fn built_and_run(files: &[(&str, &str)]) -> Result<Run, String> {
        Program::open(folder_with(files).path(), false, &rules(&[])).unwrap().run(&Feed::default())
    }

    #[test]
    #[ignore = "needs gcc and g++"]
    fn programs_for_turbo_c_are_built() {
        let body = "char s[9]; clrscr(); gets(s); puts(strupr(strrev(itoa(26, s, 16)))); getch();";
        let c = format!("#include <conio.h>\nint index;\nshow() {{ {body} }}\nvoid main() {{ show(); return; }}\x1A");
        assert_eq!(printed(built_and_run(&[("OLD.C", &c)])), "A1\n");
        let headers = "#include <iostream.h>\n#include <conio.h>\n#include <process.h>";
        let cpp =
            format!("{headers}\nint size, index;\nint show() {{ {body} }}\nvoid main() {{ show(); cout << size; }}");
        assert_eq!(printed(built_and_run(&[("OLD.CPP", &cpp)])), "A1\n0");
    }

    #[test]
    #[ignore = "needs gcc"]
    fn a_crash_loses_no_output_and_errors_name_only_the_students_files() {
        let run = built_and_run(&[("a.c", "int main() { printf(\"so far\"); *(int *)0 = 1; }")]).unwrap();
        assert_eq!((&run.standard_output[..], run.crash.is_some()), (&b"so far"[..], true));
        let errors = built_and_run(&[("a.c", "int main() { lost(); }")]).unwrap_err();
        assert!(errors.contains("lost") && !errors.contains('/'), "{errors}");
    }

    #[test]
    #[ignore = "needs javac"]
    fn a_public_class_may_be_in_a_file_of_another_name() {
        let java =
            "\u{FEFF}package a.b; public class P { public static void main(String[] a) { System.out.print(1); } }";
        assert_eq!(printed(built_and_run(&[("pass 1 (2).java", java)])), "1");
    }
}
