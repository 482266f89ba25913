//! Finds the program that a path stands for, and the folder in which it runs.

use std::fs;
use std::path::{Path, PathBuf};

use toolchain_lab::Folder;

use super::contents::{Contents, extension_of, name_under, split_name, stem_of};
use super::source::Language;
use super::{Rules, c, java, python};
use crate::folders::{Kind, kind_of};

const OTHER_SOURCES: [&str; 14] = ["h", "hpp", "cs", "go", "hs", "js", "kt", "l", "pl", "rb", "rs", "sh", "ts", "y"];
const MOST_LISTED: usize = 8;

pub(super) struct Project {
    pub(super) root: PathBuf,
    /// The folder with the other submissions, or with the student's other work.
    pub(super) surroundings: PathBuf,
    pub(super) contents: Contents,
    /// There is none if the user has given the commands.
    pub(super) language: Option<Language>,
}

impl Project {
    pub(super) fn find(path: &Path, may_look_above: bool, rules: &Rules) -> Result<Project, String> {
        if !may_look_above && path.is_symlink() {
            return Err("it is a link, which is not followed; put the files themselves in its place".to_string());
        }
        let unreadable = |error| format!("it cannot be read: {error}");
        let path = fs::canonicalize(path).map_err(unreadable)?;
        let surroundings = path.parent().unwrap_or(&path).to_path_buf();
        let has_commands = !rules.run.is_empty();
        let is_file = path.is_file();
        if !is_file {
            fs::read_dir(&path).map_err(unreadable)?;
        }

        let mut root = if is_file { surroundings.clone() } else { path.clone() };
        let is_alone = is_file && !may_look_above;
        let mut contents = if is_alone { Contents::default() } else { Contents::read(&root, has_commands) };
        if has_commands && !is_file {
            contents.folder.sources = sources_of_commands(&contents.folder, rules, None);
            return Ok(Project { root, surroundings, contents, language: None });
        }

        let mut main =
            if is_file { name_under(&root, &path).unwrap_or_default() } else { pick(&contents.folder, rules)? };
        let main_path = if is_file { path.clone() } else { root.join(&main) };
        contents.add(main.clone(), &main_path, has_commands).map_err(unreadable)?;
        if has_commands {
            contents.folder.sources = sources_of_commands(&contents.folder, rules, Some(main));
            return Ok(Project { root, surroundings, contents, language: None });
        }

        let language = Language::of(&main).ok_or_else(|| {
            format!("`{main}` is not a source in C, C++, Java or Python; name one, or give `--run CMD`")
        })?;
        let own_root = root_of(&main_path, &main, language, &contents.folder);
        if own_root != root && (may_look_above || own_root.starts_with(&path)) {
            root = own_root.to_path_buf();
            main = name_under(&root, &main_path).unwrap_or_default();
            contents = Contents::read(&root, false);
            contents.add(main.clone(), &main_path, false).map_err(unreadable)?;
        }
        let folder = &contents.folder;
        let (language, sources) = match language {
            Language::Python => (language, python::sources(folder, &main)),
            Language::Java => (language, java::sources(folder, &main)),
            Language::C | Language::CPlusPlus => (c::language_of(folder, &main), c::sources(folder, &main)),
        };
        contents.folder.sources = sources.into_iter().map(str::to_string).collect();
        Ok(Project { root, surroundings, contents, language: Some(language) })
    }
}

/// The main file of the folder's one program.
fn pick(folder: &Folder, rules: &Rules) -> Result<String, String> {
    let mut programs = [c::programs(folder), java::programs(folder), python::programs(folder)].concat();
    // VS Code leaves the lines that it last ran in such a file.
    programs.retain(|name| stem_of(name) != "tempCodeRunnerFile");
    programs.sort_unstable();
    if programs.is_empty() {
        let packed = folder.files.keys().find(|name| kind_of(name.as_ref()) == Kind::Document);
        return Err(match packed {
            Some(name) => format!("there is no source, only `{name}`; hand in the source files themselves"),
            None => "there is no program in C, C++, Java or Python; for another language, give `--run CMD`".into(),
        });
    }
    if let Some(wanted) = &rules.main {
        let wanted_name = wanted.replace('\\', "/").to_lowercase();
        let is_wanted = |name: &&str| {
            let name = name.to_lowercase();
            format!("/{name}").ends_with(&format!("/{wanted_name}")) || stem_of(&name) == wanted_name
        };
        // Pass II may import pass I, which is still a program.
        let scripts = folder.files.keys().map(String::as_str).filter(|it| Language::of(it) == Some(Language::Python));
        let mut matching: Vec<_> = programs.iter().copied().filter(is_wanted).collect();
        if matching.is_empty() {
            matching.extend(scripts.filter(is_wanted));
        }
        // A student who has only one program need not have given it that name.
        if matching.is_empty() && programs.len() > 1 {
            return Err(format!("no program is called `{wanted}`; name the main file, such as {}", listed(&programs)));
        }
        if !matching.is_empty() {
            programs = matching;
        }
    }
    match programs[..] {
        [only] => Ok(only.to_string()),
        _ => Err(format!(
            "there are {} programs: {}; pick one with `--main NAME`, or for a class add `--by-student`",
            programs.len(),
            listed(&programs)
        )),
    }
}

fn listed(names: &[&str]) -> String {
    let more = if names.len() > MOST_LISTED { " and more" } else { "" };
    format!("`{}`{more}", names[..names.len().min(MOST_LISTED)].join("`, `"))
}

/// An IDE runs a program in the folder above its packages and its `src`.
fn root_of<'a>(main_path: &'a Path, main: &str, language: Language, folder: &Folder) -> &'a Path {
    let above = |path: &'a Path, ending: &Path| {
        path.ancestors().nth(ending.components().count()).filter(|_| path.ends_with(ending))
    };
    let mut root = main_path.parent().unwrap_or(main_path);
    if language == Language::Java {
        root = above(root, &java::package_folder(folder, main)).unwrap_or(root);
    } else if folder.files.keys().any(|name| split_name(name).0 == split_name(main).0 && !is_source(name)) {
        return root;
    }
    ["src/main/java", "src"].into_iter().find_map(|ending| above(root, Path::new(ending))).unwrap_or(root)
}

fn is_source(name: &str) -> bool {
    Language::of(name).is_some() || OTHER_SOURCES.contains(&&*extension_of(name))
}

/// The file that the user has pointed to and the sources that their commands name, or else all sources.
fn sources_of_commands(folder: &Folder, rules: &Rules, main: Option<String>) -> Vec<String> {
    let commands = || rules.run.iter().chain(&rules.build);
    let all = folder.files.keys().filter(|name| is_source(name) && Some(*name) != main.as_ref());
    let named = all.clone().filter(|name| commands().any(|command| command.contains(split_name(name).1)));
    let sources: Vec<_> = main.iter().filter(|name| is_source(name)).chain(named).cloned().collect();
    if sources.is_empty() { all.cloned().collect() } else { sources }
}
