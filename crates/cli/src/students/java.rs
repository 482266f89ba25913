//! Programs in Java.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use toolchain_lab::Folder;

use super::contents::{split_name, stem_of};
use super::process::Launch;
use super::source::{Language, gather, is_word, names_in, text_of, tokens};
use super::tools;
use super::workshop::{BUILT, Workshop};

/// A run is too short to gain from the optimising compiler or from threads that collect garbage.
const MACHINE_FLAGS: [&str; 5] =
    ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xms16m", "-Xmx512m"];

#[derive(Default)]
struct Outline {
    package: Vec<String>,
    /// Those that lie in no other.
    classes: Vec<String>,
    /// The public ones among them, each with the place of its word `public` in the text.
    public_classes: Vec<(String, usize)>,
    main_class: Option<String>,
    /// Its words, but for those that are given values, which are variables.
    mentions: HashSet<String>,
}

impl Outline {
    fn of(folder: &Folder, name: &str) -> Outline {
        let text = text_of(folder, name);
        let tokens = tokens(&text);
        let mut outline = Outline { mentions: tokens.iter().map(|it| it.to_string()).collect(), ..Outline::default() };
        // Each open brace has the class that it begins, if it begins one.
        let mut braces: Vec<Option<&str>> = Vec::new();
        let (mut class, mut public) = (None, None);
        for start in 0..tokens.len() {
            match tokens[start..] {
                ["package", ref rest @ ..] if outline.package.is_empty() => {
                    let words = rest.iter().take_while(|it| **it != ";").filter(|it| is_word(it));
                    outline.package = words.map(|it| it.to_string()).collect();
                }
                [word @ "public", ..] => public = Some(word.as_ptr().addr() - text.as_ptr().addr()),
                ["class" | "interface" | "enum", name, ..] | ["record", name, "(", ..] if is_word(name) => {
                    class = Some(name);
                    if braces.is_empty() {
                        outline.classes.push(name.to_string());
                        outline.public_classes.extend(public.map(|place| (name.to_string(), place)));
                    }
                }
                ["void", "main", "(", ..] if outline.main_class.is_none() => {
                    outline.main_class = Some(braces.iter().flatten().copied().collect::<Vec<_>>().join("$"));
                }
                [variable, "=", ..] => drop(outline.mentions.remove(variable)),
                ["{", ..] => braces.push(class.take()),
                ["}", ..] => (_, public) = (braces.pop(), None),
                _ => {}
            }
        }
        outline
    }

    fn can_see(&self, other: &Outline) -> bool {
        self.package == other.package || other.package.last().is_some_and(|it| self.mentions.contains(it))
    }
}

pub(super) fn programs(folder: &Folder) -> Vec<&str> {
    let mut names = names_in(folder, &[Language::Java], "");
    names.retain(|name| Outline::of(folder, name).main_class.is_some());
    names
}

pub(super) fn package_folder(folder: &Folder, name: &str) -> PathBuf {
    Outline::of(folder, name).package.iter().collect()
}

pub(super) fn sources<'a>(folder: &'a Folder, main: &'a str) -> Vec<&'a str> {
    let names = names_in(folder, &[Language::Java], main);
    let outlines: BTreeMap<_, _> = names.iter().map(|name| (*name, Outline::of(folder, name))).collect();
    gather(main, |user, found| {
        let Some(user) = outlines.get(user) else { return Vec::new() };
        let mut offers: Vec<_> = names.iter().filter_map(|name| Some((*name, outlines.get(name)?))).collect();
        offers.retain(|(_, outline)| user.can_see(outline));
        let classes = offers.iter().flat_map(|(_, outline)| &outline.classes).filter(|it| user.mentions.contains(*it));
        // Several programs in one folder may each have a class of one name.
        let home_of = |class: &String| {
            let homes = offers.iter().filter(|(_, outline)| outline.classes.contains(class));
            homes.min_by_key(|(name, it)| (!found.contains(name), stem_of(name) != class, it.main_class.is_some()))
        };
        classes.filter_map(home_of).map(|(name, _)| *name).collect()
    })
}

pub(super) fn build(folder: &Folder, workshop: &mut Workshop) -> Result<Launch, String> {
    let missing = "`javac` is not installed, or not on the PATH; install a JDK, such as the one from adoptium.net";
    let javac = tools::find("javac").ok_or(missing)?;
    // An older Java may come first on the PATH, and it could not run what this compiler makes.
    let java = tools::find_beside(&javac, "java").or_else(|| tools::find("java")).ok_or(missing)?;
    let main = folder.sources.first().map_or("", String::as_str);
    let outline = Outline::of(folder, main);
    let class = outline.main_class.ok_or(format!("`{main}` has no method `main`; name the file that has it"))?;
    // Since Java 25, a file may leave out the class around `main`.
    let class = if class.is_empty() { stem_of(main).to_string() } else { class };

    let files: Vec<_> = folder.sources.iter().map(|name| for_javac(folder, name)).collect();
    let compile = Launch::of_tool(&javac)
        .with(MACHINE_FLAGS.map(|flag| format!("-J{flag}")))
        .with(["-encoding", "UTF-8", "-nowarn", "-proc:none", "-cp", BUILT, "-d", BUILT])
        .with(files.iter().map(|(name, _)| format!("./{name}")));
    workshop.build(&compile, &files)?;
    let full_name = [outline.package, vec![class]].concat().join(".");
    Ok(Launch::of_tool(&java).with(MACHINE_FLAGS).with(["-Dfile.encoding=UTF-8", "-cp", BUILT, &full_name]))
}

/// The name and the text that the compiler insists on.
fn for_javac(folder: &Folder, name: &str) -> (String, Vec<u8>) {
    let mut text = text_of(folder, name);
    // Only a public class must be in a file of its own name.
    for (class, place) in Outline::of(folder, name).public_classes.into_iter().rev() {
        if class != stem_of(name) {
            text.replace_range(place..place + "public".len(), "");
        }
    }
    // IntelliJ adds these annotations by itself, from a library of its own.
    if text.contains("import org.jetbrains.annotations") {
        text = text.replace("import org.jetbrains.annotations", "//").replace("@NotNull", "").replace("@Nullable", "");
    }
    (format!("{}{}.java", split_name(name).0, stem_of(name)), text.into_bytes())
}
