//! Builds the tree of nodes from the parser's events.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use saphyr_parser::{Event, Parser, ScalarStyle, Span, StrInput};

use super::error::Place;
use super::node::Value;
use super::{Entry, Node, Problem, syntax};

const MAX_DEPTH: usize = 32;
/// Counted as if every alias were written out.
const MAX_VALUES: usize = 200_000;

/// The file's one document.
pub(super) fn parse(text: &str) -> Result<Node, Problem> {
    let mut builder = Builder {
        text,
        parser: Parser::new_from_str(text),
        anchors: HashMap::new(),
        values: 0,
        deepest: 0,
    };
    let mut root = None;
    loop {
        match builder.next()? {
            (Event::StreamEnd, _) => break,
            (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
            (event, place) => {
                let node = builder.node(event, place, 0)?;
                if !matches!(*node.value, Value::Empty) && root.replace(node).is_some() {
                    return Err(Problem::at(place, "a second YAML document starts here")
                        .help("join the two without `---`, or give each its own file"));
                }
            }
        }
    }
    root.ok_or_else(|| Problem::new("the file is empty, or holds only comments"))
}

struct Builder<'a> {
    text: &'a str,
    parser: Parser<'a, StrInput<'a>>,
    anchors: HashMap<usize, Anchored>,
    values: usize,
    /// The greatest depth reached inside the node that is being built.
    deepest: usize,
}

/// A node that has an anchor, and what each alias of it costs against the limits.
struct Anchored {
    node: Node,
    values: usize,
    height: usize,
}

impl<'a> Builder<'a> {
    fn next(&mut self) -> Result<(Event<'a>, Place), Problem> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => Ok((event, place(span))),
            Some(Err(error)) => Err(syntax::problem(
                place(Span::empty(*error.marker())),
                error.info(),
                self.text,
            )),
            None => Err(Problem::new("the file ends too early")),
        }
    }

    fn node(&mut self, event: Event<'a>, place: Place, depth: usize) -> Result<Node, Problem> {
        let (values_before, deepest_before) = (self.values, self.deepest);
        self.deepest = depth;
        self.count(1, depth, place)?;
        let (value, anchor) = match event {
            Event::Alias(anchor) => (self.alias(anchor, place, depth)?, 0),
            Event::Scalar(text, style, anchor, _) => (Rc::new(scalar(&text, style)), anchor),
            Event::SequenceStart(anchor, _) => {
                (Rc::new(Value::List(self.children(depth)?)), anchor)
            }
            Event::MappingStart(anchor, _) => (Rc::new(mapping(&self.children(depth)?)?), anchor),
            _ => return Err(Problem::at(place, "expected a value")),
        };
        let node = Node { place, value };
        if anchor != 0 {
            let (values, height) = (self.values - values_before, self.deepest - depth);
            self.anchors.insert(
                anchor,
                Anchored {
                    node: node.clone(),
                    values,
                    height,
                },
            );
        }
        self.deepest = self.deepest.max(deepest_before);
        Ok(node)
    }

    /// A list's items, or a mapping's keys and values in turn.
    fn children(&mut self, depth: usize) -> Result<Vec<Node>, Problem> {
        let mut children = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd | Event::MappingEnd, _) => return Ok(children),
                (event, place) => children.push(self.node(event, place, depth + 1)?),
            }
        }
    }

    fn alias(&mut self, anchor: usize, place: Place, depth: usize) -> Result<Rc<Value>, Problem> {
        let Some(Anchored {
            node,
            values,
            height,
        }) = self.anchors.get(&anchor)
        else {
            return Err(Problem::at(
                place,
                "this alias is inside the value that it stands for",
            ));
        };
        let value = Rc::clone(&node.value);
        self.count(*values, depth + height, place)?;
        Ok(value)
    }

    fn count(&mut self, values: usize, depth: usize, place: Place) -> Result<(), Problem> {
        self.values += values;
        self.deepest = self.deepest.max(depth);
        let excess = if depth > MAX_DEPTH {
            format!("values are nested deeper than the limit of {MAX_DEPTH}")
        } else if self.values > MAX_VALUES {
            format!("the file passes the limit of {MAX_VALUES} values, with aliases expanded")
        } else {
            return Ok(());
        };
        Err(Problem::at(place, excess))
    }
}

fn scalar(text: &str, style: ScalarStyle) -> Value {
    match (style, text) {
        (ScalarStyle::Plain, "" | "~") => Value::Empty,
        _ => Value::Scalar(text.trim().to_owned()),
    }
}

fn mapping(children: &[Node]) -> Result<Value, Problem> {
    let mut entries = Vec::new();
    let mut bases = Vec::new();
    let mut keys = HashMap::new();
    for [key, value] in children.as_chunks().0 {
        let name = key.text().map_err(|_| key.expected("a key"))?;
        if name == "<<" {
            bases.extend(value.list().unwrap_or(std::slice::from_ref(value)));
            continue;
        }
        // In `{words: 1,024}` the comma ends the value, and `024` is a key with none.
        if name.len() == 3 && key.number().is_some() && matches!(*value.value, Value::Empty) {
            let problem = key.problem("a comma cuts this number in two");
            return Err(problem.help("write it without commas, or with `_` in their place"));
        }
        if let Some(first) = keys.insert(name, key) {
            return Err(repeated(key, first));
        }
        // The parser places a block at its first entry, and nothing at whatever follows.
        // The key is the better place to point at.
        let own_place = value.text().is_ok();
        let place = if own_place { value.place } else { key.place };
        let value = Node {
            place,
            ..value.clone()
        };
        entries.push(Entry {
            key: key.clone(),
            value,
            merged: false,
        });
    }
    let mut names: HashSet<&str> = keys.into_keys().collect();
    for base in bases {
        let inherited = base
            .entries()?
            .iter()
            .filter(|entry| names.insert(entry.name()));
        entries.extend(inherited.map(|entry| Entry {
            merged: true,
            ..entry.clone()
        }));
    }
    Ok(Value::Mapping(entries))
}

/// The problem that `key` says again what `first` said.
pub(super) fn repeated(key: &Node, first: &Node) -> Problem {
    key.problem(format!("duplicate key {}", key.describe()))
        .help(format!(
            "it is already on line {}; remove or rename one of the two",
            first.line()
        ))
}

fn place(Span { start, end }: Span) -> Place {
    let one_line = start.line() == end.line();
    Place {
        line: start.line().max(1),
        column: start.col() + 1,
        length: if one_line {
            end.col().saturating_sub(start.col())
        } else {
            1
        },
    }
}
