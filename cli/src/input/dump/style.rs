//! Tells from the first lines whether a text is a dump, and how to read it.

use super::line::{Line, OD_DIGITS, Words};
use super::{Follower, Piece};
use crate::input::text::is_remark;

#[derive(Clone, Copy)]
pub struct Style {
    pub(super) words: Words,
    /// That of the offsets.
    pub(super) radix: u32,
}

/// How far one style gets with the first lines.
struct Trial {
    follower: Follower,
    pieces: Vec<Piece>,
}

impl Trial {
    fn score(&self) -> (usize, usize) {
        (self.pieces.len(), self.follower.texts)
    }
}

/// The styles that read the most of `lines`, with the likeliest first. `first` is the first line.
fn best_trials(first: Line, lines: &[&str]) -> Vec<Trial> {
    let is_od = !first.has_colon && (6..=OD_DIGITS).contains(&first.offset.len());
    let readings: &[_] = match first.digits() {
        3 => &[(8, false)],
        6 if is_od => &[(8, true)],
        8 if first.is_right_aligned() => &[(16, true)],
        8 if first.has_colon => &[(16, false), (16, true), (2, false)],
        digits if digits > 2 && digits % 2 == 0 => &[(16, is_od), (16, !is_od)],
        _ => &[],
    };
    let words = |&(radix, swapped): &_| Words {
        radix,
        digits: first.digits(),
        swapped,
    };
    let bytes = Words {
        radix: 16,
        digits: 2,
        swapped: false,
    };
    let words = (readings.iter().map(words)).chain(readings.is_empty().then_some(bytes));
    let radixes: &[_] = match first.offset.len() {
        _ if first.has_colon => &[16, 10],
        OD_DIGITS => &[8, 16, 10],
        _ => &[16],
    };
    let styles = words.flat_map(|words| radixes.iter().map(move |&radix| Style { words, radix }));
    let mut trials = Vec::from_iter(styles.map(|style| {
        let mut follower = Follower::new(style);
        let pieces = Vec::from_iter(lines.iter().map_while(|line| follower.take(line).ok()));
        Trial { follower, pieces }
    }));
    let best = trials.iter().map(Trial::score).max();
    trials.retain(|trial| Some(trial.score()) == best);
    trials
}

/// The lines that are not remarks. One that the end of `head` may have cut counts only if alone.
fn lines(head: &str) -> Vec<&str> {
    let lines = head.split_inclusive('\n');
    let mut lines = Vec::from_iter(lines.filter(|line| !is_remark(line.as_bytes())));
    if lines.len() > 1 {
        lines.pop_if(|last| !last.ends_with('\n'));
    }
    lines
}

/// Whether `text` starts with zeros that could be an offset.
pub fn starts_at_zero(text: &str) -> bool {
    Line::new(text).is_some_and(|line| line.is_at_zero() && line.stands_out())
}

/// Whether a text that starts with `head` is a dump, even one that cannot be read.
pub fn is_dump(head: &str) -> bool {
    let lines = lines(head);
    // Two steps in a row are no chance, even after a title or a damaged line.
    let is_proved = |lines: &[&str]| {
        Line::new(lines[0]).is_some_and(|first| {
            let Follower { texts, steps, .. } = best_trials(first, lines)[0].follower;
            first.stands_out() && (texts > 0 || steps > 1)
        })
    };
    let later = (0..lines.len()).map(|start| &lines[start..lines.len().min(start + 3)]);
    starts_like_dump(&lines) || later.into_iter().any(is_proved)
}

fn starts_like_dump(lines: &[&str]) -> bool {
    let Some(first) = lines.first().and_then(|line| Line::new(line)) else {
        return false;
    };
    // Bare hex has no word of odd length.
    let (offset, word) = (first.offset.len(), first.digits());
    let is_od = offset == OD_DIGITS || offset == 6 && word % 2 == 1;
    if first.is_at_zero() && (first.has_colon || is_od) {
        return true;
    }
    let Trial { follower, pieces } = &best_trials(first, lines)[0];
    // A record may start with a counter, which goes up by less than an offset would.
    let second = lines.get(1).and_then(|line| Line::new(line));
    let is_counter = second.is_some_and(|line| line.offset.parse() == Ok(1));
    let is_apart = first.has_colon || first.is_at_zero() && first.is_spaced() && !is_counter;
    !pieces.is_empty() && (is_apart || first.stands_out() && follower.steps > 0)
}

/// What may be wrong with reading a text that is not plainly a dump as bare hex.
pub fn doubt_about_plain(head: &str) -> Option<&'static str> {
    let first = *lines(head).first()?;
    let line = Line::new(first)?;
    if starts_at_zero(first) {
        return Some("the first word of each line is data, and not an offset");
    }
    // `od -An` starts each line with one space.
    let is_od = first.strip_prefix(' ')?.starts_with(line.offset) && !line.stands_out();
    is_od.then_some("its words are hex in the order of the data, which those of `od -x` are not")
}

impl Style {
    /// That of a dump that starts with `head`, and what about it is a guess.
    pub fn of(head: &str) -> Result<(Self, Vec<&'static str>), &'static str> {
        let lines = lines(head);
        let Some(first) = lines.first().and_then(|line| Line::new(line)) else {
            return Err("a line without an offset comes before this dump\n\
                        help: delete each such line, or put `#` before it");
        };
        let trials = best_trials(first, &lines);
        let (style, mut guesses) = (trials[0].follower.style, Vec::new());
        let Words {
            radix,
            digits,
            swapped,
        } = style.words;
        let is_as_good = |trial: &&Trial| trial.follower.style.words == style.words;
        let (same_words, others): (Vec<_>, Vec<_>) = trials.iter().partition(is_as_good);
        if same_words.iter().any(|x| x.pieces != trials[0].pieces) {
            // Both tools write such words.
            if !first.has_colon && matches!(digits, 3 | 4) {
                return Err(
                    "the length of a `*` is not known: `od` and `hexdump` count differently\n\
                     help: make the dump again with `-v`",
                );
            }
            guesses.push(match style.radix {
                8 => "its offsets are octal, which sets the length of each `*`",
                _ => "its offsets are hex, which sets the length of each `*`",
            });
        }
        let is_usual_xxd = first.has_colon && digits == 4;
        match (radix, swapped) {
            (8, false) => guesses.push("its bytes are octal, as `od -b` gives them"),
            (8, true) => guesses.push("its words are octal, with the low byte first as on a PC"),
            _ if others.is_empty() || is_usual_xxd => {}
            (_, true) => guesses.push("each word has its low byte first, as on a PC"),
            (_, false) => guesses.push("each word has its high byte first"),
        }
        Ok((style, guesses))
    }
}
