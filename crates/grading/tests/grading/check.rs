//! What both kinds of test check: a verdict, and the words that go with it.

use toolchain_source::File;

pub(crate) fn file(name: &str, text: &str) -> File {
    File::new(name, text.replace(" | ", "\n")).unwrap()
}

pub(crate) struct Verdict {
    pub(crate) has_passed: bool,
    pub(crate) text: String,
}

impl Verdict {
    #[track_caller]
    pub(crate) fn passes(self) -> Verdict {
        assert!(self.has_passed, "{}", self.text);
        self
    }

    #[track_caller]
    pub(crate) fn fails(self) -> Verdict {
        assert!(!self.has_passed, "{}", self.text);
        self
    }

    #[track_caller]
    pub(crate) fn shows(self, text: &str) -> Verdict {
        assert!(self.text.contains(text), "no {text:?} in:\n{}", self.text);
        self
    }
}
