//! Writing Beck's records with the separators and the fields of a sample's.

/// The records of a sample.
pub(super) struct Records {
    /// None if each field has its fixed columns.
    separator: Option<char>,
    /// Each record's letter with the gap after it, and its fields as they are typed.
    records: Vec<(String, Vec<String>)>,
    /// The lines after the last record, such as `END`.
    tail: String,
    has_blank_lines: bool,
    pub(super) has_masks: bool,
}

fn is_record(line: &&str) -> bool {
    line.starts_with(['H', 'D', 'R', 'T', 'M', 'E']) && line.trim() != "END"
}

impl Records {
    pub(super) fn read(text: &str) -> Option<Records> {
        let text = text.trim();
        let first_text = text.lines().find(|line| line.starts_with('T')).filter(|_| text.starts_with('H'))?.trim_end();
        let separator = first_text[1..].chars().find(|it| !it.is_ascii_hexdigit());
        first_text[1..].chars().all(|it| it.is_ascii_hexdigit() || Some(it) == separator || it == ' ').then_some(())?;
        let record = |line: &str| {
            let (letter, rest) = line.split_at(1 + usize::from(separator.is_some_and(|it| line[1..].starts_with(it))));
            let fields = rest.split(|it| Some(it) == separator).filter(|field| !field.trim().is_empty());
            (letter.to_string(), fields.map(String::from).collect())
        };
        let records: Vec<(String, Vec<String>)> = text.lines().filter(is_record).map(record).collect();
        let tail = text.lines().rev().take_while(|line| !is_record(line)).map(|line| format!("{line}\n")).collect();
        let has_blank_lines = text.lines().any(|line| line.trim().is_empty());
        let mut records = Records { separator, records, tail, has_blank_lines, has_masks: false };
        records.has_masks = records.fields('T')?.iter().skip(1).take(2).any(|field| field.len() == 3);
        Some(records)
    }

    fn first(&self, letter: char) -> Option<&(String, Vec<String>)> {
        self.records.iter().find(|(own, _)| own.starts_with(letter))
    }

    fn fields(&self, letter: char) -> Option<&[String]> {
        Some(&self.first(letter)?.1)
    }

    pub(super) fn has(&self, letter: char) -> bool {
        self.first(letter).is_some()
    }

    /// Each program is given this name, because a loader may ask for it, or count on its length.
    pub(super) fn program_name(&self) -> String {
        let field = self.fields('H').and_then(<[String]>::first).map_or("", |field| field.trim());
        let name: String = field.chars().take(6).take_while(char::is_ascii_alphanumeric).collect();
        if name.starts_with(char::is_alphabetic) { name } else { "PROG".into() }
    }

    pub(super) fn starts_at_zero(&self) -> bool {
        self.fields('H').and_then(|fields| fields.get(1)).is_some_and(|start| start.trim_matches(['0', ' ']).is_empty())
    }

    /// The fields of a T record that come before its code.
    fn head_length(&self, fields: &[String]) -> usize {
        let has_length = fields.get(1).is_some_and(|field| field.len() <= 2);
        1 + usize::from(has_length) + usize::from(self.has_masks)
    }

    /// Whether some item of code is no whole number of words.
    pub(super) fn has_short_items(&self) -> bool {
        let texts = self.records.iter().filter(|(letter, _)| letter.starts_with('T')).map(|(_, fields)| fields);
        self.separator.is_none()
            || texts.into_iter().any(|it| {
                !it.iter().skip(self.head_length(it)).map(|it| it.trim().len()).sum::<usize>().is_multiple_of(6)
            })
    }

    /// Respells records that have `^` between their fields, and shares their sections out among so many files.
    pub(super) fn respelt(&self, own: &str, files: usize) -> Option<Vec<String>> {
        let mut sections: Vec<String> = Vec::new();
        for line in own.lines().filter(is_record) {
            let (letter, fields) = (line.chars().next()?, line.split('^').skip(1).map(String::from).collect());
            sections.extend((letter == 'H').then(String::new));
            *sections.last_mut()? += &(self.record(letter, fields)? + "\n");
        }
        let joined = || vec![sections.join(if self.has_blank_lines { "\n" } else { "" })];
        Some(if files > 1 { sections.clone() } else { joined() }.into_iter().map(|text| text + &self.tail).collect())
    }

    fn record(&self, letter: char, mut fields: Vec<String>) -> Option<String> {
        let Some(separator) = self.separator else { return Some(format!("{letter}{}", fields.concat())) };
        let (start, typed) = self.first(letter).or(self.first('H').filter(|_| letter == 'E'))?;
        match letter {
            'T' => {
                let (own_head, head) = (2 + usize::from(self.has_masks), self.head_length(typed));
                let code = fields.split_off(own_head.min(fields.len()));
                fields.drain(1..1 + own_head - head);
                let is_padded = |field: &String| field.len() == 2;
                fields
                    .iter_mut()
                    .zip(typed)
                    .filter(|(own, _)| !is_padded(own))
                    .for_each(|(own, it)| *own = fitted(own, it));
                fields.extend(cut_like(code, typed.get(head..)?));
            }
            'M' => {
                let name = fields.get(2).cloned().unwrap_or_else(|| format!("+{}", self.program_name()));
                fields = vec![fitted(fields.first()?, typed.first()?), fields.get(1)?.clone()];
                let (sign, name) = name.trim().split_at_checked(1)?;
                fields.extend(match typed.len() {
                    ..=2 => Vec::new(),
                    3 => vec![format!("{sign}{name}")],
                    _ => vec![sign.to_string(), name.to_string()],
                });
            }
            _ => fields.iter_mut().zip(typed.iter().cycle()).for_each(|(own, typed)| *own = fitted(own, typed)),
        }
        let start = if fields.is_empty() { String::new() } else { start[1..].to_string() };
        Some(format!("{letter}{start}{}", fields.join(&separator.to_string())))
    }
}

/// A name is padded if the sample's is, and a number has as many digits.
fn fitted(own: &str, typed: &str) -> String {
    match own.starts_with(|it: char| it.is_ascii_digit()) {
        true => format!("{:0>1$}", own.trim_start_matches('0'), typed.trim().len()),
        false if typed.ends_with(' ') => format!("{:1$}", own.trim(), typed.len()),
        false => own.trim().to_string(),
    }
}

/// Labs write code as one run of digits, an item at a time, a byte at a time, or with each opcode apart from its address.
fn cut_like(items: Vec<String>, typed: &[String]) -> Vec<String> {
    let cut = |item: &String, widths: &[usize]| -> Vec<String> {
        let mut rest = item.as_str();
        let next = |width: &usize| {
            let piece;
            (piece, rest) = rest.split_at((*width).min(rest.len()));
            (!piece.is_empty()).then(|| piece.to_string())
        };
        widths.iter().cycle().map_while(next).collect()
    };
    match typed.iter().take(3).map(|item| item.trim().len()).collect::<Vec<_>>()[..] {
        [9..=usize::MAX] => vec![items.concat()],
        [2, 4, ..] => items.iter().flat_map(|item| cut(item, &[2, 4])).collect(),
        [2, 2, 2] => items.iter().flat_map(|item| cut(item, &[2])).collect(),
        _ => items,
    }
}
