//! What the tests of one program come to.

use crate::Request;
use crate::subject::usual_features;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// What was learnt and assumed, each after a word or two for its subject, such as "input".
    pub choices: Vec<(&'static str, String)>,
    /// There is one for each feature, and never none.
    pub tests: Vec<Test>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Test {
    pub feature: &'static str,
    pub verdict: Verdict,
    /// Why it has not passed, in a sentence or two.
    pub message: String,
    /// The files of the smallest input on which it has failed, each with its name.
    pub input: Vec<(String, String)>,
    /// The last lines of what the program itself said on that input.
    pub said: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    Failed,
    NotTested,
}

impl Findings {
    /// For a program of which nothing is known but the reason why it cannot be tested.
    pub fn not_tested(request: &Request, reason: String) -> Findings {
        Findings::without_tests(usual_features(request), &reason)
    }

    pub(crate) fn without_tests(features: Vec<&'static str>, reason: &str) -> Findings {
        let tests = features.into_iter().map(|feature| Test::new(feature, Verdict::NotTested, reason)).collect();
        Findings { choices: Vec::new(), tests }
    }
}

impl Test {
    pub(crate) fn new(feature: &'static str, verdict: Verdict, message: impl Into<String>) -> Test {
        Test { feature, verdict, message: message.into(), input: Vec::new(), said: String::new() }
    }
}
