//! Each of the macro's own errors: its words, and the text that it points at.

use crate::expand;

const FIELDS: &str = "s_axis: Sink::new(shape), m_axis: Source::new(shape), enable: Input::bit(), \
                      count: Register::new(8), top: Number::new(7), timer: Countdown::new(9), \
                      lanes: Wire::array(2, 8), _table: Vec::new() as Vec<u8>";

/// Asserts that the block is refused at `place`, with a message that holds `words`.
#[track_caller]
fn check(options: &str, source: &str, place: &str, words: &str) {
    let errors = match expand::block(options.parse().unwrap(), source.parse().unwrap()) {
        Ok(expansion) => expansion.mistake,
        Err(error) => Some(error),
    };
    let error = errors.unwrap_or_else(|| panic!("{source} was accepted"));
    assert!(error.to_string().contains(words), "{source}: {error}");
    assert_eq!(error.span().source_text().unwrap(), place, "{error}");
}

fn block(fields: &str, update: &str) -> String {
    format!("impl A {{ fn new() -> Self {{ Self {{ {fields} }} }} fn update() {{ {update} }} }}")
}

#[test]
fn a_mistake_in_update_is_shown_where_it_stands() {
    let cases = [
        ("cuont = 0;", "cuont", "did you mean `count`?"),
        ("count = total;", "total", "has no `total`: list it"),
        ("self.count = 0;", "self", "without `self.`"),
        ("count.d = 0;", "d", "`count` has no ports"),
        ("enable = true;", "enable", "is an input"),
        ("rst = true;", "rst", "is an input"),
        ("top = 1;", "top", "is a constant"),
        ("count = _table;", "_table", "is not hardware"),
        ("m_axis = s_axis;", "m_axis", "use `connect(from, to)`"),
        ("count = timer;", "timer", "has several ports"),
        ("count = count[0];", "count[0]", "`.get_bit(n)`"),
        ("count = lanes[count];", "count", "an index is made of"),
        ("count = count / 2;", "/", "no divider"),
        ("count = -count;", "-", "unsigned"),
        ("count = count.signed() + count;", "+", "meets an unsigned"),
        ("count = count.signed().any();", "any", "`unsigned`"),
        ("count = 3.signed();", "3", "has no width"),
        ("count = RATE.get();", "RATE.get()", "`FIELD.get(register)`"),
        ("count = 1 + count;", "1", "put it on the right"),
        ("m_axis.tlast = 1;", "1", "`true` or `false`"),
        ("count = count.bits();", "bits", "in a `Number`"),
        ("count = clk;", "clk", "called `clock`"),
        ("count = reset;", "reset", "did you mean `rst`?"),
        ("let a: u8 = count;", "u8", "a wire is a `Bit`"),
        ("for _ in 0..2 {}", "_", "`for i in from..to`"),
        ("let edge = rst;", "edge", "reserved word"),
        ("count = 1.5;", "1.5", "a whole number"),
        ("count = count as u8;", "count as u8", "`.resize(bits)`"),
        ("count = f(count);", "f", "call it in `new`"),
        ("count = count.val();", "val", "leave out `.val()`"),
        ("count = count.pow(2);", "pow", "`get_bit`"),
        ("count = count.any(2);", "count.any(2)", "wrong number"),
        ("count = count.get_bits(2);", "get_bits", "give the width"),
        (
            "count = count.resize(count);",
            "count",
            "is made of numbers",
        ),
        ("count = concat(1, rst);", "1", "has no width"),
        ("count = concat();", "concat()", "`concat(top"),
        (
            "for i in 0..2 { count = concat(lanes[i]); }",
            "lanes[i]",
            "`replace_bit`",
        ),
        ("count = [1];", "[1]", "not hardware"),
        ("count = if rst { 0 };", "if", "needs an `else`"),
        ("count = if rst { 0; } else { 1 };", "{ 0; }", "one value"),
        ("count = !match top {};", "match top {}", "with `let`"),
        ("let a = rst; a = rst;", "a", "`let mut`"),
        ("let count = rst;", "count", "already has a `count`"),
        ("let a = 0;", "0", "has no width"),
        ("let a = timer.last;", "a", "`let a: Bit`"),
        ("let (a, b) = rst;", "(a, b)", "`let name = value;`"),
        ("if rst { let a = rst; }", "a", "move this `let`"),
        ("while rst {}", "while rst {}", "`for i in from..to`"),
        ("for i in lanes {}", "lanes", "`for i in from..to`"),
        ("for i in 0..2 { for j in 0..i {} }", "i", "a loop's index"),
        (
            "for i in 0..2 { count = 0.resize(lanes[i].bits()); }",
            "lanes[i].bits()",
            "a loop's index",
        ),
        ("match count { 0..2 => {} }", "0..2", "a pattern is"),
        ("match count { 0 if rst => {} }", "if", "no guard"),
        ("todo!();", "todo!();", "no macros"),
        ("return;", "return", "expected an assignment"),
        ("join(s_axis, timer);", "join", "`connect(from, to)`"),
        ("connect(m_axis, timer);", "m_axis", "put it last"),
        ("connect(timer, s_axis);", "s_axis", "put it first"),
        ("connect(enable, timer);", "enable", "with `=`"),
    ];
    for (update, place, words) in cases {
        check("", &block(FIELDS, update), place, words);
    }
}

#[test]
fn a_mistake_in_the_fields_is_shown_where_it_stands() {
    let cases = [
        ("a: make()", "make()", "add `as Type`"),
        ("a: core.width()", "core.width()", "add `as Type`"),
        ("a: 8 as usize", "8", "`Number::new(..)`"),
        ("rst: Input::bit()", "rst", "already has a `rst`"),
        ("#[port] a: Flop::new()", "#[port]", "only a bundle"),
        ("#[fast] a: Flop::new()", "#[fast]", "`#[clock(NAME)]`"),
        ("input: Input::bit()", "input", "reserved word"),
        ("..other", "..", "list every field"),
    ];
    for (fields, place, words) in cases {
        check("", &block(fields, ""), place, words);
    }
    let register = block("a: Flop::new()", "");
    check("combinational", &register, "a", "holds no register");
    check("fast", &register, "fast", "the options are");
}

#[test]
fn a_block_of_the_wrong_form_is_refused() {
    check("", "struct A;", "struct", "goes on `impl Name");
    check("", "impl A { fn new() {} }", "A", "needs `fn update`");
    let no_literal = "impl A { fn new() {} fn update() {} }";
    check("", no_literal, "new", "must end with `Self { .. }`");
    let method = "impl A { fn new() {} fn update(self) {} }";
    check("", method, "self", "with no arguments");
}
