//! What the macro processor's attributes know of each label.

use toolchain_lexer::Names;
use toolchain_macros::Declaration;

/// Each statement comes as its label, whether that stands alone, and what the statement declares.
pub fn declarations_by_label<'a>(
    statements: impl Iterator<Item = (&'a str, bool, Option<Declaration>)>,
) -> Names<Declaration> {
    let (mut declarations, mut labels) = (Names::default(), Vec::new());
    for (label, is_alone, declaration) in statements {
        labels.extend(Some(label).filter(|label| !label.is_empty()));
        if is_alone {
            continue;
        }
        // A label that stood alone names this statement too.
        for label in labels.drain(..) {
            declaration.map(|declaration| declarations.intern(label, || declaration));
        }
    }
    declarations
}
