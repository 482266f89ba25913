//! Which of a folder's files may be a program's sample.

use crate::Request;
use crate::bench::Bench;
use crate::code::file_name;
use crate::subject::Subject;
use crate::words::words_in;

/// What the program is if each of them is its sample, the likeliest first.
pub(crate) fn subjects<'a>(bench: &'a Bench, request: &'a Request) -> impl Iterator<Item = Subject> {
    let names: Vec<&'a str> = request.input.as_deref().map_or_else(|| by_likelihood(bench), |name| vec![name]);
    names.into_iter().filter_map(|name| Subject::of(name, bench, request))
}

pub(crate) fn by_likelihood<'a>(bench: &Bench<'a>) -> Vec<&'a str> {
    let (read, takes_arguments) = (bench.files_read(), bench.code.argument_count() > 0);
    let is_code =
        |name: &str| [".c", ".cpp", ".h", ".java", ".py", ".md"].iter().any(|it| name.to_lowercase().ends_with(it));
    let is_other = |name: &&str| !read.contains(name) && !is_code(name) && !bench.writes(name);
    let others = bench.folder.files.keys().map(String::as_str).filter(is_other);
    let mut names: Vec<&str> = read.iter().copied().chain(others).collect();
    names.sort_by_cached_key(|name| {
        let is_called = |words: &[&str]| words.iter().any(|word| file_name(name).to_lowercase().contains(word));
        let rank = match () {
            // A program that reads the tables of pass 1 is a pass 2, even if it reads the source too.
            _ if read.contains(name) && !takes_arguments => usize::from(!is_called(&["inter", "ic"])),
            _ if is_called(&["out", "inter", "list", ".lst"]) => 4,
            _ if is_called(&["in", "sample", "source", "test", ".asm"]) => 2,
            _ => 3,
        };
        (bench.code.may_write(name), rank, name.matches('/').count())
    });
    names
}

/// The name that the source gives its input, if the user has given a sample with another name.
pub(crate) fn name_in_source(bench: &Bench, request: &Request) -> Option<String> {
    let (read, code) = (bench.files_read(), bench.code);
    let given = request.input.as_deref().filter(|name| !read.contains(name))?;
    let kind_of = |name: &str| Subject::of(name, bench, request).map(|subject| subject.kind);
    let kind = kind_of(given)?;
    let is_lacking = |path: &&str| {
        let is_text = [".txt", ".asm", ".dat", ".sic", ".obj"].iter().any(|it| path.to_lowercase().ends_with(it));
        is_text && !path.contains(' ') && !code.may_write(path) && bench.named.iter().all(|(own, _)| own != path)
    };
    let of_folder = read.into_iter().find(|name| !code.may_write(name) && kind_of(name) == Some(kind));
    of_folder.or_else(|| code.paths().find(is_lacking)).map(String::from)
}

/// The other files that the source names, and that have most of the sample's symbols.
pub(crate) fn tables_of_sample<'a>(subject: &Subject, bench: &Bench<'a>) -> Vec<&'a str> {
    let is_input = |file: &str| {
        bench.other_name.as_deref() == Some(file) || subject.sample.files.iter().any(|(name, _)| name == file)
    };
    let has_symbols = |file: &str| {
        let text = bench.folder.text_of(file).unwrap_or_default();
        let has = |name: &&String| words_in(&text).any(|word| word == *name);
        3 * subject.symbols.iter().filter(has).count() > 2 * subject.symbols.len()
    };
    bench.files_read().into_iter().filter(|file| !is_input(file) && has_symbols(file)).collect()
}
