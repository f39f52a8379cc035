//! Expressions, statements and comments as Verilog text.

use crate::ir::expr::{Expr, Node, Op};
use crate::ir::statement::{Arm, Statement};

pub const COLUMNS: usize = 100;
pub const INDENT: &str = "    ";

/// Whether tools would obey a comment that starts with this text.
pub fn is_directive(text: &str) -> bool {
    const WORDS: [&str; 6] = [
        "ambit ",
        "cadence",
        "pragma",
        "synopsys",
        "synthesis",
        "verilator",
    ];
    let text = text.to_lowercase();
    WORDS.iter().any(|word| text.starts_with(word))
}

/// Each line of `text` as a comment, wrapped. A word that would be obeyed is quoted.
pub fn comment(indent: &str, text: &str) -> String {
    let lead = format!("{indent}// ");
    let wrapped = |line: &str| {
        wrap(
            &lead,
            &lead,
            line.split(|x: char| x == ' ' || x.is_control()),
        )
    };
    let harmless = |line: &str| {
        let words = line.trim_start().trim_start_matches('/').trim_start();
        match words.split_whitespace().next() {
            Some(first) if is_directive(words) => line.replacen(first, &format!("'{first}'"), 1),
            _ => line.into(),
        }
    };
    let wrapped = String::from_iter(text.lines().map(wrapped));
    wrapped.split_inclusive('\n').map(harmless).collect()
}

/// One line of code, or several if it is long. Lines break after a comma if they can.
pub fn code(indent: &str, text: &str) -> String {
    let more = format!("{indent}{INDENT}");
    let room = COLUMNS - more.len();
    if let Some((target, rows)) = table_rows(text).filter(|_| text.len() > room) {
        let rows = rows.map(|row| code(&more, row.trim_end()));
        return format!("{indent}{target} =\n{}", String::from_iter(rows));
    }
    let pieces = text
        .split_inclusive(", ")
        .map(str::trim_end)
        .flat_map(|piece| {
            let is_long = piece.len() > room;
            piece.split(move |c| c == ' ' && is_long)
        });
    wrap(indent, &more, pieces)
}

/// The target and the rows of an assignment that chooses among three or more values.
fn table_rows(text: &str) -> Option<(&str, impl Iterator<Item = &str>)> {
    let (target, mut value) = text.split_once(" = ")?;
    let is_outermost = |before: &str| {
        before.matches(['(', '[', '{']).count() == before.matches([')', ']', '}']).count()
    };
    let mut rows = Vec::new();
    while let Some((at, _)) =
        (value.match_indices(" : ")).find(|&(at, _)| is_outermost(&value[..at]))
    {
        let row;
        (row, value) = value.split_at(at + " : ".len());
        rows.push(row);
    }
    (rows.len() >= 2).then(|| (target, rows.into_iter().chain([value])))
}

fn wrap<'a>(first: &str, later: &str, pieces: impl Iterator<Item = &'a str>) -> String {
    let mut lines = vec![first.to_owned()];
    for (index, piece) in pieces.enumerate() {
        let line = lines.last_mut().expect("there is a first line");
        if index > 0 && line.len() + piece.len() > COLUMNS {
            lines.push(format!("{later}{piece} "));
        } else {
            *line += &format!("{piece} ");
        }
    }
    lines
        .iter()
        .map(|line| line.trim_end().to_owned() + "\n")
        .collect()
}

/// `[7:0] `, or nothing for one bit.
pub fn range(bits: usize) -> String {
    match bits {
        1 => String::new(),
        _ => format!("[{}:0] ", bits - 1),
    }
}

pub fn number(bits: usize, value: &num_bigint::BigUint) -> String {
    match bits {
        1 => format!("1'b{value}"),
        _ if !bits.is_multiple_of(4) || value.bits() < 2 => format!("{bits}'d{value}"),
        _ => format!("{bits}'h{value:0digits$x}", digits = bits / 4),
    }
}

pub fn expr(expr: &Expr) -> String {
    if let Some((table, index)) = expr.as_lookup() {
        return format!("{}[{}]", self::expr(table), self::expr(index));
    }
    match &*expr.node {
        Node::Net(name) | Node::Constant(_, Some(name)) => name.clone(),
        Node::Constant(value, None) => number(expr.bits, value),
        Node::Slice(of, low) if expr.bits == 1 => format!("{}[{low}]", operand(of)),
        Node::Slice(of, low) => format!("{}[{}:{low}]", operand(of), low + expr.bits - 1),
        Node::Concat(parts) => concat(parts),
        Node::Not(a) if expr.bits == 1 => format!("!{}", primary(a)),
        Node::Not(a) => format!("~{}", primary(a)),
        Node::Reduce(op, a) => format!("{}{}", symbol(*op, a.bits), primary(a)),
        Node::Binary(op, a, b) if op.unsigned() != *op => signed(*op, a, b),
        Node::Binary(op, a, b) => {
            // Brackets go wherever operators differ: no reader needs Verilog's precedence.
            let left = match &*a.node {
                Node::Binary(same, ..) if same == op && !op.is_comparison() => self::expr(a),
                _ => operand(a),
            };
            format!("{left} {} {}", symbol(*op, a.bits), operand(b))
        }
        Node::Mux(test, a, b) => {
            let rest = match &*b.node {
                Node::Mux(..) => self::expr(b),
                _ => operand(b),
            };
            format!("{} ? {} : {rest}", operand(test), operand(a))
        }
    }
}

/// One unsigned operand anywhere makes all of a Verilog expression unsigned, but not what is
/// inside `$unsigned` or a comparison.
fn signed(op: Op, a: &Expr, b: &Expr) -> String {
    let right = match op {
        Op::SignedShr => operand(b),
        _ => format!("$signed({})", expr(b)),
    };
    let text = format!("$signed({}) {} {right}", expr(a), symbol(op, a.bits));
    match op.is_comparison() {
        true => text,
        false => format!("$unsigned({text})"),
    }
}

fn concat(parts: &[Expr]) -> String {
    let run = |run: &[Expr]| match run.len() {
        1 => expr(&run[0]),
        count => format!("{{{count}{{{}}}}}", expr(&run[0])),
    };
    let runs: Vec<String> = parts.chunk_by(Expr::eq).rev().map(run).collect();
    match runs.as_slice() {
        [replication] => replication.clone(),
        _ => format!("{{{}}}", runs.join(", ")),
    }
}

fn operand(operand: &Expr) -> String {
    match &*operand.node {
        Node::Binary(Op::SignedMul | Op::SignedShr, ..) => expr(operand),
        Node::Binary(..) | Node::Mux(..) | Node::Reduce(..) => format!("({})", expr(operand)),
        _ => expr(operand),
    }
}

/// What follows a unary operator. `^~a` and `~&a` would be other operators.
fn primary(of: &Expr) -> String {
    match &*of.node {
        Node::Not(_) => format!("({})", expr(of)),
        _ => operand(of),
    }
}

fn symbol(op: Op, operand_bits: usize) -> &'static str {
    match op {
        Op::And if operand_bits == 1 => "&&",
        Op::Or if operand_bits == 1 => "||",
        Op::And => "&",
        Op::Or => "|",
        Op::Xor => "^",
        Op::Add => "+",
        Op::Sub => "-",
        Op::Mul | Op::SignedMul => "*",
        Op::Shl => "<<",
        Op::Shr => ">>",
        Op::SignedShr => ">>>",
        Op::Eq => "==",
        Op::Ne => "!=",
        Op::Lt | Op::SignedLt => "<",
        Op::Le | Op::SignedLe => "<=",
        Op::Gt | Op::SignedGt => ">",
        Op::Ge | Op::SignedGe => ">=",
    }
}

/// The body of a clocked block.
pub fn statements(indent: &str, statements: &[Statement]) -> String {
    let each = |statement: &Statement| match statement {
        Statement::Assign(target, value) => code(indent, &format!("{target} <= {};", expr(value))),
        Statement::If(test, then, otherwise) => branch(indent, "if", test, then, otherwise),
        Statement::Case(subject, arms, otherwise) => case(indent, subject, arms, otherwise),
        Statement::Comment(text) => comment(indent, text),
    };
    statements.iter().map(each).collect()
}

fn case(indent: &str, subject: &Expr, arms: &[Arm], otherwise: &[Statement]) -> String {
    let (outer, inner) = (
        format!("{indent}{INDENT}"),
        format!("{indent}{INDENT}{INDENT}"),
    );
    let item = |labels: String, body: &[Statement]| match body {
        [] => code(&outer, &format!("{labels}: ;")),
        _ => {
            code(&outer, &format!("{labels}: begin")) + &statements(&inner, body) + &outer + "end\n"
        }
    };
    let mut text = code(indent, &format!("case ({})", expr(subject)));
    for Arm { labels, body } in arms {
        text += &item(Vec::from_iter(labels.iter().map(expr)).join(", "), body);
    }
    text + &item("default".into(), otherwise) + indent + "endcase\n"
}

fn branch(indent: &str, lead: &str, test: &Expr, then: &[Statement], rest: &[Statement]) -> String {
    let inner = format!("{indent}{INDENT}");
    let opening = code(indent, &format!("{lead} ({}) begin", expr(test)));
    let closing = match rest {
        [] => format!("{indent}end\n"),
        [Statement::If(test, then, rest)] => branch(indent, "end else if", test, then, rest),
        _ => format!(
            "{indent}end else begin\n{}{indent}end\n",
            statements(&inner, rest)
        ),
    };
    opening + &statements(&inner, then) + &closing
}
