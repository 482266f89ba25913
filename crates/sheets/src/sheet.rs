//! A student's file as lines.

use toolchain_source::{Code, Diagnostic, FileId, Files, MAX_LINE_BYTES, Place};

use crate::Line;
use crate::formats::Format;

/// Every word is kept, so these bound the memory.
const MOST_LINES: usize = 2_000_000;
const MOST_WORDS: usize = 10_000_000;

#[derive(Clone, Debug)]
pub struct Sheet {
    file: FileId,
    pub(crate) lines: Vec<Line>,
}

impl Sheet {
    /// Fails only for a file that is past a limit.
    pub fn read(files: &Files, file: FileId) -> Result<Sheet, Box<Diagnostic>> {
        let (mut lines, mut format, mut words) = (Vec::new(), Format::default(), 0);
        for (text, span) in files.lines(file) {
            let longest = lines.last().map_or(0, |last: &Line| last.text().len()).max(text.len());
            if longest > MAX_LINE_BYTES || lines.len() >= MOST_LINES || words > MOST_WORDS {
                let message = "this table is past the limit of 2,000,000 lines or 10,000,000 words, \
                               or this line past that of 64 KiB";
                return Err(Box::new(Diagnostic::new(Code::PastLimit, Place::whole_line(span), message)));
            }
            let count = lines.len();
            format.add(text, span, &mut lines);
            words += lines[count..].iter().map(|line| line.words().len()).sum::<usize>();
        }
        Ok(Sheet { file, lines })
    }

    pub fn file(&self) -> FileId {
        self.file
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }
}

#[cfg(test)]
mod tests {
    use toolchain_source::File;

    use super::*;

    fn sheet(text: &str) -> Sheet {
        let mut files = Files::default();
        let file = files.add(File::new("mine", text).unwrap());
        Sheet::read(&files, file).unwrap()
    }

    fn words(lines: &[Line]) -> String {
        let of_line = |line: &Line| line.words().iter().map(|word| word.text()).collect::<Vec<_>>().join(" ");
        lines.iter().map(of_line).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" / ")
    }

    #[test]
    fn every_format_gives_the_same_words() {
        for text in [
            "line  source\n1  LDA =C'a,b'",
            "line,source\n1,\"LDA =C'a,b'\"",
            "line;source\n1;LDA =C'a,b'",
            "```\n| line | source |\n| 1 | LDA \\=C'a,b' |\n```",
            "[\n{\"line\":1,\"source\":\"LDA =C'a,b'\"}\n]",
        ] {
            assert_eq!(words(sheet(text).lines()), "LINE SOURCE / 1 LDA =C'a,b'", "{text}");
        }
    }

    #[test]
    fn the_keys_of_json_may_change_their_order() {
        let text = "{\"name\":\"A\",\"at\":1}\n{\"at\":2,\"name\":\"B\"}";
        assert_eq!(words(sheet(text).lines()), "NAME AT / A 1 / B 2");
    }

    #[test]
    fn a_wrapped_row_is_joined_and_a_message_is_left_out() {
        let text = "n  source\n-  ------\n1  DC 1,\n       2\n   ^^^ warning: 2\n       words\n2  STOP";
        assert_eq!(words(sheet(text).lines()), "N SOURCE / - ------ / 1 DC 1 2 / 2 STOP");
    }

    #[test]
    fn a_collection_is_cut_into_its_items() {
        let items = |text: &str, depth| words(&sheet(text).lines()[0].items(depth));
        assert_eq!(items("Table: {N=108, BUF=104}", 1), "TABLE / N = 108 / BUF = 104");
        assert_eq!(items("[['N', 108], ['BUF', 104]]", 1), "N 108 / BUF 104");
        assert_eq!(items("{1,N,108} {2,BUF,104}", 0), "1 N 108 / 2 BUF 104");
        assert_eq!(items("['ADD #3, #1', \"SUB #3, ='1'\", 'MEND']", 1), "ADD #3 #1 / SUB #3 =1 / MEND");
        assert_eq!(items("{'M': ['A', 'B'], 'N': ['C']}", 2), "M / A / B / N / C");
    }
}
