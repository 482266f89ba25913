//! Builds C and C++ as leniently as the compilers in a college's lab, which may be Turbo C or an old MinGW.

mod outline;

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;

use toolchain_lab::Folder;

use self::outline::{Outline, has_main, included_file, includes};
pub(super) use self::outline::{language_of, programs, sources};
use super::process::Launch;
use super::source::{Language, text_of, tokens};
use super::tools;
use super::workshop::{BUILT, Workshop};

const SUPPORT: [(&str, &str); 7] = [
    ("keep_output.c", include_str!("keep_output.c")),
    ("stand_ins.h", include_str!("stand_ins.h")),
    ("second_try.h", include_str!("second_try.h")),
    ("conio.h", ""),
    ("iostream.h", "#include <iostream>\nusing namespace std;\n"),
    ("fstream.h", "#include <fstream>\n#include <iostream.h>\n"),
    ("iomanip.h", "#include <iomanip>\n#include <iostream.h>\n"),
];
/// These are empty, and count only where the system has none.
const HEADERS_OF_WINDOWS: [&str; 6] = ["process.h", "dos.h", "io.h", "alloc.h", "malloc.h", "windows.h"];
const FLAGS: &str = "-w -O0 -fpermissive -fcommon -fsigned-char -fno-stack-protector -U_FORTIFY_SOURCE -iquote .";
/// Clang takes these for errors in spite of `-w`.
const FLAGS_FOR_C: &str = "-x c -std=gnu17 -Wno-implicit-int -Wno-implicit-function-declaration -Wno-int-conversion \
    -Wno-return-type -Wno-incompatible-pointer-types";

fn compiler(language: Language) -> Option<PathBuf> {
    let names = if language == Language::C { ["gcc", "clang", "cc"] } else { ["g++", "clang++", "c++"] };
    names.into_iter().find_map(tools::find)
}

pub(super) fn compiler_name(language: Language) -> String {
    let usual = if language == Language::C { "gcc" } else { "g++" };
    compiler(language).and_then(|path| Some(path.file_stem()?.display().to_string())).unwrap_or(usual.to_string())
}

pub(super) fn build(folder: &Folder, language: Language, workshop: &mut Workshop) -> Result<Launch, String> {
    let compiler = compiler(language).ok_or_else(|| {
        let package = if cfg!(windows) { "MinGW-w64, for example from winlibs.com" } else { "your system's package" };
        format!("`{}` is not installed, or not on the PATH; install {package}", compiler_name(language))
    })?;
    let names: Vec<_> = folder.sources.iter().map(String::as_str).collect();
    if let Some(main) = names.first().filter(|_| !names.iter().any(|name| has_main(folder, name))) {
        return Err(format!("`{main}` has no function `main`; name the file that has it"));
    }
    for (name, text) in SUPPORT {
        workshop.add_support(name, text)?;
    }
    for name in HEADERS_OF_WINDOWS {
        workshop.add_support(&format!("fallback/{name}"), "")?;
    }

    let files: Vec<_> = names.iter().map(|name| (name.to_string(), for_compiler(folder, name).into_bytes())).collect();
    let included: Vec<_> = names.iter().flat_map(|name| includes(folder, name)).collect();
    let units = names.iter().enumerate().filter(|(index, name)| *index == 0 || !included.contains(name));
    let outline = Outline::of(folder, &names);
    let stand_ins = outline.used.difference(&outline.defined).filter(|name| has_stand_in(name));
    let program = format!("{BUILT}/program{EXE_SUFFIX}");
    let compile = Launch::of_tool(&compiler)
        .with(FLAGS.split(' '))
        .with(if language == Language::C { FLAGS_FOR_C } else { "-x c++ -std=gnu++17" }.split(' '))
        .with(stand_ins.map(|name| format!("-DNEEDS_{name}")))
        .with(["-I", BUILT, "-idirafter", &format!("{BUILT}/fallback"), "-include", &format!("{BUILT}/stand_ins.h")])
        .with(units.map(|(_, name)| format!("./{name}")))
        .with([&format!("{BUILT}/keep_output.c"), "-o", &program, "-lm"]);

    if let Err(errors) = workshop.build(&compile, &files) {
        // C++17 has a `size` and a `data` of its own, which clash with a student's variables.
        let standard = errors.contains("ambiguous").then_some("-std=gnu++14");
        let again = compile.with(["-include", &format!("{BUILT}/second_try.h")]).with(standard);
        if workshop.has_met_a_limit() || workshop.build(&again, &files).is_err() {
            return Err(errors);
        }
    }
    // The program may need the libraries that came with its compiler.
    Ok(Launch { program: program.into(), ..Launch::of_tool(&compiler) })
}

fn has_stand_in(function: &str) -> bool {
    SUPPORT.iter().flat_map(|(_, text)| text.lines()).any(|line| line.strip_prefix("#ifdef NEEDS_") == Some(function))
}

/// Each line stays in its place, so that the compiler's messages fit the student's file.
fn for_compiler(folder: &Folder, name: &str) -> String {
    let line_for = |line: &str| match (included_file(folder, name, line), &tokens(line)[..]) {
        (Some(file), _) => format!("#include \"{file}\"\n"),
        // C++ refuses `void main`, and in C its exit code could be taken for a crash.
        (None, ["void", "main", ..]) => line.replacen("void", "int", 1) + "\n",
        (None, _) => format!("{line}\n"),
    };
    text_of(folder, name).lines().map(line_for).collect()
}
