//! Finding the programs in folders.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use toolchain_source::File;
use walkdir::WalkDir;

use crate::course_files::is_course_file;
use crate::exit::{Failure, Outcome};
use crate::files::{is_standard_stream, name_of, read_bytes};
use crate::terminal;

pub(crate) const NAME_OF_A_PROGRAM: &str = "a program's name ends in .asm, .txt, .sm, .s, .sic or .sicxe";
/// The most likely to be a program comes first.
const PROGRAMS: [&str; 6] = ["asm", "sic", "sicxe", "s", "sm", "txt"];
const DOCUMENTS: [&str; 11] = ["pdf", "doc", "docx", "odt", "rtf", "zip", "rar", "7z", "png", "jpg", "jpeg"];

/// What a file seems to be, the most promising first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// It was named on the command line, so its extension does not matter.
    Named,
    /// It holds the place of its extension in [`PROGRAMS`].
    Program(usize),
    /// It is graded, but a check of a folder passes it over, since it is made from a source.
    Object,
    /// A folder that cannot be opened, or a link to nothing. It may have held a program.
    Unreachable,
    /// What students hand in by mistake. Such a file fails with the reason, instead of going unnoticed.
    Document,
    Other,
}

pub(crate) struct Found {
    pub(crate) path: PathBuf,
    /// With `/` between folders on every system.
    pub(crate) name: String,
    pub(crate) kind: Kind,
}

/// A file or folder directly under a folder that was named. A course platform exports one for each student.
pub(crate) struct Entry {
    pub(crate) name: String,
    /// Which of the named paths it is or lies under.
    pub(crate) path: usize,
    /// The file or folder itself. Of files that have been joined, it is the first.
    pub(crate) place: PathBuf,
    pub(crate) files: Vec<Found>,
}

fn shown(path: &Path) -> String {
    name_of(path).replace(MAIN_SEPARATOR, "/")
}

pub(crate) fn kind_of(path: &Path) -> Kind {
    if is_course_file(path) {
        return Kind::Other;
    }
    let place_in = |extensions: &[&str]| {
        extensions.iter().position(|it| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(it)))
    };
    let object = place_in(&["obj"]).map(|_| Kind::Object);
    place_in(&PROGRAMS)
        .map(Kind::Program)
        .or(object)
        .or(place_in(&DOCUMENTS).map(|_| Kind::Document))
        .unwrap_or(Kind::Other)
}

impl Found {
    fn new(path: &Path, kind: Kind) -> Found {
        Found { path: path.to_path_buf(), name: shown(path), kind }
    }

    /// Whether it is a named pipe or the like in a folder. Opening one would wait for ever.
    pub(crate) fn is_special(&self) -> bool {
        self.kind != Kind::Named && fs::metadata(&self.path).is_ok_and(|found| !found.is_file() && !found.is_dir())
    }

    /// The file, or the reason why it cannot be tested.
    pub(crate) fn read(&self) -> Result<File, String> {
        if self.is_special() {
            return Err("it is not an ordinary file".to_string());
        }
        let bytes = read_bytes(&self.path).map_err(|failure| failure.to_string())?;
        File::new(&self.name, bytes).map_err(|error| error.diagnostic(&self.name).message)
    }
}

pub(crate) fn is_hidden(name: &OsStr) -> bool {
    let name = name.to_string_lossy();
    name.starts_with('.') || name.starts_with("~$") || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&&*name)
}

/// `roll2` comes before `roll10`, and `anna` before `Ben`.
fn natural_order(one: &OsStr, other: &OsStr) -> Ordering {
    let small = |name: &OsStr| name.to_string_lossy().to_lowercase();
    alphanumeric_sort::compare_str(small(one), small(other)).then(one.cmp(other))
}

/// All that `paths` hold: in their order, and within a folder by name. The files among `others` are left out.
pub(crate) fn find<'a>(paths: &[PathBuf], others: impl Iterator<Item = &'a PathBuf>) -> Outcome<Vec<Entry>> {
    let others: HashSet<PathBuf> = others.filter_map(|path| fs::canonicalize(path).ok()).collect();
    let is_other = |path: &Path| {
        let may_be = others.iter().any(|other| other.file_name() == path.file_name());
        may_be && fs::canonicalize(path).is_ok_and(|path| others.contains(&path))
    };
    let mut entries = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let unreadable = |error| Failure::Read(name_of(path), error);
        if is_standard_stream(path) || !fs::metadata(path).map_err(unreadable)?.is_dir() {
            entries.push(Entry {
                name: shown(path),
                path: index,
                place: path.clone(),
                files: vec![Found::new(path, Kind::Named)],
            });
            continue;
        }
        let names = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<_> = names.map_err(unreadable)?;
        names.retain(|name: &std::ffi::OsString| {
            !is_hidden(name) && !is_course_file(name.as_ref()) && !is_other(&path.join(name))
        });
        names.sort_by(|one, other| natural_order(one, other));
        let root = fs::canonicalize(path).map_err(unreadable)?;
        for name in names {
            let place = path.join(&name);
            let files = files_under(&place, &root).into_iter().filter(|file| !is_other(&file.path)).collect();
            // Two folders may each have a `roll1`.
            let name = if paths.len() > 1 { shown(&place) } else { name.to_string_lossy().into_owned() };
            entries.push(Entry { name, path: index, place, files });
        }
    }
    Ok(entries)
}

/// Makes one entry of the files that Moodle has exported for one student without a folder.
pub(crate) fn join_loose_files(entries: Vec<Entry>) -> Vec<Entry> {
    let mut joined: Vec<Entry> = Vec::new();
    for mut entry in entries {
        let Some(folder) = toolchain_grading::moodle_folder(&entry.name).map(str::to_string) else {
            joined.push(entry);
            continue;
        };
        match joined.last_mut().filter(|last| last.name == folder) {
            Some(last) => last.files.append(&mut entry.files),
            None => joined.push(Entry { name: folder, ..entry }),
        }
    }
    joined
}

/// Whoever put a course file below the named folder must not believe that it counts.
pub(crate) fn note_courses_within(entries: &[Entry]) {
    let mut passed_over = entries.iter().flat_map(|entry| &entry.files).filter(|file| is_course_file(&file.path));
    if let Some(Found { name, .. }) = passed_over.next() {
        let more = Some(passed_over.count()).filter(|count| *count > 0).map(|count| format!(", nor are {count} more"));
        let more = more.unwrap_or_default();
        terminal::note(&format!("`{name}` is not followed{more}: one course holds for all of a folder that you name"));
    }
}

/// The files at or under `path`, through links too. `root` is the folder that holds it.
fn files_under(path: &Path, root: &Path) -> Vec<Found> {
    // A link up to the class's folder would give a student everyone's files, and links in a ring would never end.
    let mut visited: HashSet<PathBuf> = root.ancestors().map(Path::to_path_buf).collect();
    let mut walk = WalkDir::new(path)
        .follow_links(true)
        .sort_by(|one, other| natural_order(one.file_name(), other.file_name()))
        .into_iter();
    let mut files = Vec::new();
    while let Some(entry) = walk.next() {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {
                if is_hidden(entry.file_name()) || !fs::canonicalize(entry.path()).is_ok_and(|it| visited.insert(it)) {
                    walk.skip_current_dir();
                }
            }
            Ok(entry) if is_hidden(entry.file_name()) => {}
            Ok(entry) => files.push(Found::new(entry.path(), kind_of(entry.path()))),
            Err(error) if error.loop_ancestor().is_some() => {}
            Err(error) => {
                let path = error.path().filter(|path| !path.file_name().is_some_and(is_hidden));
                files.extend(path.map(|path| Found::new(path, kind_of(path).min(Kind::Unreachable))));
            }
        }
    }
    files
}
