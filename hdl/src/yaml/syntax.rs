//! Turns the parser's complaint into the likely cause.

use super::Problem;
use super::error::Place;

pub(super) fn problem(place: Place, complaint: &str, text: &str) -> Problem {
    let lines = || text.lines().zip(1..);
    let mut nearby = lines().filter(|(_, line)| place.line.abs_diff(*line) <= 1);
    if let Some(tab) = nearby.find_map(|(content, line)| indenting_tab(content, line)) {
        return Problem::at(tab, "this line is indented with a tab").help("indent with spaces");
    }
    if let Some((_, line)) = lines().find(|(content, _)| content.starts_with("```")) {
        let fence = Place {
            line,
            column: 1,
            length: 3,
        };
        return Problem::at(fence, "this is a Markdown fence, not YAML")
            .help("remove the lines of backquotes");
    }
    // A missing colon or bracket may be noticed only past the last line.
    let place = match lines().last() {
        Some((content, line)) if line < place.line => Place {
            line,
            column: content.chars().count() + 1,
            length: 1,
        },
        _ => place,
    };
    Problem::at(place, format!("this is not valid YAML: {complaint}"))
        .help("check the indentation, colons, brackets and quotes here and on the line before")
}

fn indenting_tab(content: &str, line: usize) -> Option<Place> {
    let rest = content.trim_start_matches([' ', '\t']);
    let column = content[..content.len() - rest.len()].find('\t')? + 1;
    let matters = !rest.is_empty() && !rest.starts_with('#');
    matters.then_some(Place {
        line,
        column,
        length: 1,
    })
}
