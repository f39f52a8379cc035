//! The little of Markdown that the datasheet needs.

/// Cells are Markdown already, on one line.
pub fn table<const N: usize>(
    heads: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let row = |cells: [String; N]| {
        let cells = cells.map(|cell| cell.replace('|', "\\|"));
        format!("| {} |\n", cells.join(" | "))
    };
    let rows: String = rows.into_iter().map(row).collect();
    format!("| {} |\n|{}\n{rows}", heads.join(" | "), "---|".repeat(N))
}

/// Anyone's sentence on one line. Code between backticks stays code, and all else stays text.
pub fn text(sentence: &str) -> String {
    let words = sentence.split(|x: char| x.is_whitespace() || x.is_control());
    let line = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
    let (mut text, mut rest) = (String::new(), &*line);
    while let Some(next) = rest.chars().next() {
        let mut after = &rest[next.len_utf8()..];
        let span = after.split_once('`').filter(|_| next == '`');
        // A backslash could undo the escape of a `|` in a table.
        let is_code = |code: &str| !code.is_empty() && !code.contains("\\|");
        let is_alone = |after: &str| !after.starts_with('`');
        if let Some((code, beyond)) = span.filter(|x| is_code(x.0) && is_alone(x.1)) {
            text += &format!("`{code}`");
            after = beyond;
        } else {
            let is_word = |x: char| x.is_alphanumeric();
            let is_markup = match next {
                '\\' | '`' | '*' | '[' | ']' | '<' | '&' | '~' | '$' => true,
                '_' => !(text.ends_with(is_word) && after.starts_with(is_word)),
                '#' | '>' | '-' | '+' | '=' => text.is_empty(),
                '.' | ')' => text.chars().all(|x| x.is_ascii_digit()) && is_list_gap(after),
                _ => false,
            };
            text.extend(is_markup.then_some('\\'));
            text.push(next);
        }
        rest = after;
    }
    text
}

fn is_list_gap(after: &str) -> bool {
    after.is_empty() || after.starts_with(' ')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sentence_stays_text() {
        for (sentence, markdown) in [
            ("x^17 + x^12 + 1, on s_axis", "x^17 + x^12 + 1, on s_axis"),
            ("High if `a < b * c`", "High if `a < b * c`"),
            ("# Two\n\nlines\0", "\\# Two lines"),
            ("1. <b>*x*</b> &amp;", "1\\. \\<b>\\*x\\*\\</b> \\&amp;"),
            ("![a](b) _c_ `d", "!\\[a\\](b) \\_c\\_ \\`d"),
            ("```<i>```", "\\`\\`\\`\\<i>\\`\\`\\`"),
        ] {
            assert_eq!(text(sentence), markdown);
        }
        let page = table(["A"], [[text("a | b \\| `c|d`")]]);
        assert!(page.ends_with("| a \\| b \\\\\\| `c\\|d` |\n"), "{page}");
    }
}
