//! Tells bubblewrap what a program may see: the system's programs and libraries, its compiler and its own copy.

use std::collections::BTreeMap;
use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::tools;
use super::workshop::{BUILT_FOLDER, COPY_FOLDER};

const SYSTEM: [&str; 9] =
    ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc/alternatives", "/etc/ld.so.cache", "/nix/store"];
/// The rest of a folder such as `~/.local` or `~/.cargo` is private.
const PARTS_OF_A_TOOL: [&str; 8] = ["bin", "lib", "lib64", "libexec", "include", "conf", "release", "pyvenv.cfg"];
/// As the first process, the command takes all others with it before bubblewrap itself ends.
const ISOLATION: &str =
    "--unshare-all --die-with-parent --new-session --as-pid-1 --cap-drop ALL --proc /proc --dev /dev";
/// A bubblewrap before 0.8 lacks these, and then there is no `/tmp`.
const NEWER_FLAGS: &str = "--unshare-user --disable-userns --size 67108864 --tmpfs /tmp";
pub(super) const FOLDER_INSIDE: &str = "/lab";

pub(crate) struct Sandbox {
    bubblewrap: PathBuf,
    system: Vec<PathBuf>,
    has_newer_flags: bool,
    class: Option<PathBuf>,
}

impl Sandbox {
    /// An error says why bubblewrap does not work here.
    pub(crate) fn find() -> Result<Sandbox, String> {
        if !cfg!(target_os = "linux") {
            return Err("bubblewrap is only for Linux".to_string());
        }
        let bubblewrap = tools::find("bwrap").ok_or("bubblewrap is not installed")?;
        let java_settings = paths_in(Path::new("/etc"), |name| name.starts_with("java") || name == "crypto-policies");
        let system = SYSTEM.iter().map(PathBuf::from).filter(|path| path.exists()).chain(java_settings).collect();
        let mut sandbox = Sandbox { bubblewrap, system, has_newer_flags: true, class: None };
        if sandbox.try_out().is_err() {
            sandbox.has_newer_flags = false;
            sandbox.try_out().map_err(|reason| format!("bubblewrap does not work here: {reason}"))?;
        }
        Ok(sandbox)
    }

    /// Keeps the class out of sight even from a submission that was gathered in another place.
    pub(crate) fn hiding(self, class: Option<PathBuf>) -> Sandbox {
        Sandbox { class, ..self }
    }

    fn try_out(&self) -> Result<(), String> {
        let ended = self.showing(&[], &[]).args(["/bin/sh", "-c", ":"]).output().map_err(|error| error.to_string())?;
        if ended.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&ended.stderr).trim().to_string()) }
    }

    /// The program and its arguments are still to be added. `scratch` holds the copy and what was built.
    pub(super) fn command(&self, tools: &[PathBuf], scratch: &Path, surroundings: &Path, is_build: bool) -> Command {
        let private =
            [Some(surroundings.into()), self.class.clone(), scratch.parent().map(Into::into), env::home_dir()];
        let mut command = self.showing(tools, &private.into_iter().flatten().collect::<Vec<_>>());
        let inside = Path::new(FOLDER_INSIDE);
        for (folder, is_writable) in [(COPY_FOLDER, true), (BUILT_FOLDER, is_build)] {
            command
                .arg(if is_writable { "--bind" } else { "--ro-bind" })
                .args([scratch.join(folder), inside.join(folder)]);
        }
        command.args(["--remount-ro", "/", "--chdir"]).arg(inside.join(COPY_FOLDER)).arg("--");
        command
    }

    fn showing(&self, tools: &[PathBuf], private: &[PathBuf]) -> Command {
        let mut command = Command::new(&self.bubblewrap);
        command.args(ISOLATION.split(' ')).args(NEWER_FLAGS.split(' ').filter(|_| self.has_newer_flags));

        // The order of paths puts a folder before those in it, so the innermost has the last word.
        let mut is_shown: BTreeMap<_, _> = self.system.iter().map(|path| (path.clone(), true)).collect();
        let is_in_system = |path: &Path| self.system.iter().any(|folder| path.starts_with(folder));
        let real_tools = tools.iter().flat_map(|tool| [Some(tool.clone()), fs::canonicalize(tool).ok()]).flatten();
        let own_tools = real_tools.filter(|tool| !is_in_system(tool) || private.iter().any(|it| tool.starts_with(it)));
        is_shown.extend(own_tools.flat_map(|tool| installation_of(&tool)).map(|path| (path, true)));
        for folder in private.iter().filter_map(|folder| fs::canonicalize(folder).ok()) {
            if is_shown.keys().any(|shown| folder.starts_with(shown)) {
                is_shown.insert(folder, false);
            }
        }
        for (path, is_shown) in &is_shown {
            // On most systems `/bin` and its like are links, which are quicker to make than mounts.
            match fs::read_link(path).ok().filter(|target| target.starts_with("usr")) {
                Some(target) => command.arg("--symlink").args([&target, path]),
                None if *is_shown => command.arg("--ro-bind-try").args([path, path]),
                None => command.arg("--tmpfs").arg(path),
            };
        }
        let hidden = is_shown.iter().filter(|(_, is_shown)| !**is_shown).map(|(path, _)| path.as_path());
        for path in hidden.chain(["/dev", "/proc"].map(Path::new)) {
            command.arg("--remount-ro").arg(path);
        }

        // The folder of a tool comes first, since pyenv's scripts and the like are not there to find it.
        let folders = tools.iter().filter_map(|tool| tool.parent()).filter(|folder| !is_in_system(folder));
        let path = env::join_paths(folders.chain(["/usr/local/bin", "/usr/bin", "/bin"].map(Path::new)));
        command.env_clear().env("PATH", path.unwrap_or_default()).env("LANG", "C.UTF-8").env("HOME", "/tmp");
        command
    }
}

/// What a tool needs of the place where it is installed, which may be in the home folder.
fn installation_of(tool: &Path) -> Vec<PathBuf> {
    let prefix = tool.parent().filter(|folder| folder.ends_with("bin")).and_then(Path::parent);
    match prefix.filter(|prefix| !env::home_dir().is_some_and(|home| home.starts_with(prefix))) {
        // conda keeps a compiler's headers in a folder such as `x86_64-conda-linux-gnu`.
        Some(prefix) => paths_in(prefix, |name| PARTS_OF_A_TOOL.contains(&name) || name.contains("-linux-")),
        None => vec![tool.to_path_buf()],
    }
}

fn paths_in(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter(|entry| is_wanted(&entry.file_name().to_string_lossy())).map(|entry| entry.path()).collect()
}
