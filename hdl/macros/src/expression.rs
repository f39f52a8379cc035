//! Expressions, from plain names to rust-hdl's `self.name.q.val()`.

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{
    BinOp, Expr, ExprBinary, ExprCall, ExprLit, ExprMethodCall, ExprUnary, Lit, Result, Stmt, UnOp,
    parse_quote, parse_quote_spanned,
};

use crate::field::{Role, Sort};
use crate::scope::{Scope, is_const};
use crate::{at, refuse};

const METHODS: &str = "`get_bit`, `get_bits::<N>`, `replace_bit`, `resize`, `any`, `all`, `xor`, \
                       `index` and `signed`";

pub const NO_WIDTH: &str = "a number has no width: give one with `.resize(bits)`";

impl Scope {
    /// A value in hardware.
    pub fn value(&mut self, expr: &Expr) -> Result<TokenStream> {
        let span = at(expr);
        Ok(match expr {
            Expr::Lit(literal) => match &literal.lit {
                Lit::Bool(bit) => bit.to_token_stream(),
                Lit::Int(number) => {
                    let mut literal = Literal::usize_suffixed(number.base10_parse()?);
                    literal.set_span(span);
                    literal.to_token_stream()
                }
                other => return refuse(other, "a value is a whole number, `true` or `false`"),
            },
            Expr::Path(path) if self.is_index(expr) || is_state(expr) => {
                path.path.to_token_stream()
            }
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) => {
                let place = self.place(expr)?;
                let (path, root) = (place.path, place.root);
                match place.role {
                    _ if place.sort == Sort::Signed => {
                        quote_spanned!(span=> #path.val().to_signed_bits())
                    }
                    Role::Register => quote_spanned!(span=> #path.q.val()),
                    Role::Input | Role::Output | Role::Wire | Role::Parameter => {
                        quote_spanned!(span=> #path.val())
                    }
                    _ if place.members.is_empty() => {
                        return refuse(expr, format!("`{root}` has several ports: name one"));
                    }
                    _ => quote_spanned!(span=> #path.val()),
                }
            }
            Expr::Group(group) => self.value(&group.expr)?,
            Expr::Paren(inner) => {
                let inner = self.value(&inner.expr)?;
                quote_spanned!(span=> (#inner))
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
                let (op, inner) = (unary.op, self.value(&unary.expr)?);
                quote!(#op #inner)
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => self.negation(unary)?,
            Expr::Binary(binary) if matches!(binary.op, BinOp::Div(_) | BinOp::Rem(_)) => {
                return refuse(binary.op, "there is no divider: shift, or divide in `new`");
            }
            Expr::Binary(binary) => {
                let (left, op) = (self.value(&binary.left)?, binary.op);
                let right = self.value(&binary.right)?;
                self.check_operands(binary)?;
                quote!(#left #op #right)
            }
            Expr::MethodCall(call) => self.method(call)?,
            Expr::If(_) | Expr::Match(_) => {
                return refuse(expr, "a choice must be the whole value: name it with `let`");
            }
            Expr::Cast(_) => return refuse(expr, "change a width with `.resize(bits)`"),
            Expr::Call(call) if call.func.to_token_stream().to_string() == "concat" => {
                self.concatenation(call)?
            }
            Expr::Call(call) => {
                let fix = "call it in `new`, and keep the result in a `Number` or a `Literal`";
                return refuse(
                    &call.func,
                    format!("`update` cannot call a function: {fix}"),
                );
            }
            _ => return refuse(expr, "this kind of expression is not hardware"),
        })
    }

    /// Explains two mistakes that the compiler would report as a missing trait.
    fn check_operands(&mut self, binary: &ExprBinary) -> Result<()> {
        let is_shift = matches!(binary.op, BinOp::Shl(_) | BinOp::Shr(_));
        // `.index()` makes a `usize`, which may follow a number.
        let is_index = binary.right.to_token_stream().to_string().contains("index");
        match [self.sort(&binary.left), self.sort(&binary.right)] {
            [Sort::Signed, Sort::Word] | [Sort::Word, Sort::Signed] if !is_shift => {
                let fix = "widen the unsigned one by a bit, and read it with `.signed()`";
                refuse(
                    binary.op,
                    format!("a signed value meets an unsigned one: {fix}"),
                )
            }
            [Sort::Number, Sort::Word | Sort::Signed] if !is_index => {
                refuse(&binary.left, format!("{NO_WIDTH}, or put it on the right"))
            }
            _ => Ok(()),
        }
    }

    fn negation(&mut self, unary: &ExprUnary) -> Result<TokenStream> {
        if let Expr::Lit(ExprLit {
            lit: Lit::Int(digits),
            ..
        }) = &*unary.expr
        {
            // rust-hdl has no negative literal, so it is a word that is read as signed.
            let size = digits.base10_parse::<isize>()?;
            let bits = (isize::BITS - (size - 1).max(0).leading_zeros() + 1) as usize;
            let code = (-size) as usize & usize::MAX >> (usize::BITS as usize - bits);
            return Ok(
                quote_spanned!(at(unary)=> bit_cast_to(#code.into(), #bits).to_signed_bits()),
            );
        }
        let (op, inner) = (unary.op, self.value(&unary.expr)?);
        match self.sort(&unary.expr) {
            Sort::Signed => Ok(quote!(#op #inner)),
            _ => refuse(op, "a word is unsigned: read it with `.signed()` first"),
        }
    }

    /// `value`, cut or extended.
    fn resized(&self, value: TokenStream, bits: TokenStream, span: Span) -> TokenStream {
        // rust-hdl evaluates a cast outside its loops, to learn the width.
        match self.mentions_index(value.clone()) {
            true => {
                quote_spanned!(span=> bit_cast_in_loop(false, #bits).replace_bit(false, #value))
            }
            false => quote_spanned!(span=> bit_cast_to((#value).into(), #bits)),
        }
    }

    /// `FIELD.get(register)` or `FIELD.put(value)`, for a field of a register map.
    fn register_field(&mut self, call: &ExprMethodCall) -> Result<TokenStream> {
        let (field, span) = (&call.receiver, at(&call.method));
        let [argument] = Vec::from_iter(&call.args)[..] else {
            return refuse(call, "expected `FIELD.get(register)` or `FIELD.put(value)`");
        };
        let value = self.value(argument)?;
        let low = self.value(&parse_quote_spanned!(at(field)=> #field.low))?;
        let bits = self.value(&parse_quote_spanned!(at(field)=> #field.bits))?;
        Ok(match call.method == "get" {
            true => self.resized(quote_spanned!(span=> (#value) >> #low), bits, span),
            false => quote_spanned!(span=> bit_cast_to(false.into(), #low + #bits)
                .replace_bit(#low, bit_cast_to(false.into(), #bits).replace_bit(0usize, #value))),
        })
    }

    /// `concat(top, .., bottom)`. rust-hdl takes no width as an offset, so each is a new `Number`.
    fn concatenation(&mut self, call: &ExprCall) -> Result<TokenStream> {
        let (span, mut parts) = (at(call), Vec::new());
        for part in call.args.iter().rev() {
            let value = self.value(part)?;
            if self.sort(part) == Sort::Number {
                return refuse(part, NO_WIDTH);
            }
            if self.mentions_index(value.clone()) {
                return refuse(part, "this changes with a loop's index: use `replace_bit`");
            }
            parts.push(value);
        }
        let [bottom, others @ ..] = &parts[..] else {
            return refuse(call, "expected `concat(top, .., bottom)`");
        };
        let width = |parts: &[TokenStream]| quote_spanned!(span=> #(Word::from(#parts).bits())+*);
        let bits = width(&parts);
        let mut word = quote_spanned!(span=> bit_cast_to((#bottom).into(), #bits));
        for (below, part) in others.iter().enumerate() {
            let name = format_ident!("CONCAT_{}", self.fields.len());
            let (unset, offset) = (parse_quote!(Number::new(0)), width(&parts[..=below]));
            self.add(
                &name,
                parse_quote!(Number),
                unset,
                Role::Parameter,
                Sort::Number,
            );
            self.set_up
                .extend(quote!(self.#name = Number::new(__block::offset(|| #offset));));
            word = quote_spanned!(span=> #word.replace_bit(self.#name.val(), #part));
        }
        Ok(word)
    }

    fn method(&mut self, call: &ExprMethodCall) -> Result<TokenStream> {
        let (method, turbofish, span) = (&call.method, &call.turbofish, at(&call.method));
        if is_const(&call.receiver) && (method == "get" || method == "put") {
            return self.register_field(call);
        }
        let receiver = self.value(&call.receiver)?;
        let sort = self.sort(&call.receiver);
        match (method.to_string().as_str(), call.args.len()) {
            ("resize", 1) => {
                let bits = self.constant(&call.args[0])?;
                let sign = (sort == Sort::Signed).then(|| quote!(.to_signed_bits()));
                let word = self.resized(receiver, bits, span);
                Ok(quote!(#word #sign))
            }
            ("unsigned", 0) if sort == Sort::Signed => {
                Ok(quote_spanned!(span=> unsigned_cast_word(#receiver)))
            }
            _ if sort == Sort::Signed => refuse(
                method,
                "a signed value's methods are `resize` and `unsigned`",
            ),
            ("signed", 0) if sort == Sort::Number => refuse(&call.receiver, NO_WIDTH),
            ("signed", 0) => Ok(quote_spanned!(span=> #receiver.to_signed_bits())),
            ("get_bits", 1) if turbofish.is_none() => {
                refuse(method, "give the width, as in `get_bits::<8>(offset)`")
            }
            ("any" | "all" | "xor" | "index", 0)
            | ("get_bit" | "get_bits", 1)
            | ("replace_bit", 2) => {
                let arguments = call.args.iter().map(|argument| self.value(argument));
                let arguments = arguments.collect::<Result<Vec<_>>>()?;
                Ok(quote_spanned!(span=> #receiver.#method #turbofish(#(#arguments),*)))
            }
            ("bits" | "len", 0) => {
                let fix = "here, keep the number in a `Number`";
                refuse(
                    method,
                    format!("`.{method}()` is for widths and bounds: {fix}"),
                )
            }
            ("val" | "into" | "clone", _) => refuse(method, format!("leave out `.{method}()`")),
            (name, _) if METHODS.split(['`', ':']).any(|known| known == name) => {
                refuse(call, format!("wrong number of arguments to `{method}`"))
            }
            _ => refuse(method, format!("a word's methods are {METHODS}")),
        }
    }

    /// A width or a loop's bound: a number that is known when the block is built.
    pub fn constant(&mut self, expr: &Expr) -> Result<TokenStream> {
        let span = at(expr);
        Ok(match expr {
            Expr::MethodCall(call) if call.method == "len" => {
                let array = self.place(&call.receiver)?.path;
                quote_spanned!(span=> #array.len())
            }
            Expr::MethodCall(call) if call.method == "bits" => {
                let word = self.value(&call.receiver)?;
                if self.mentions_index(word.clone()) {
                    return refuse(expr, "a width or a bound cannot depend on a loop's index");
                }
                quote_spanned!(span=> #word.bits())
            }
            Expr::Paren(inner) => {
                let inner = self.constant(&inner.expr)?;
                quote_spanned!(span=> (#inner))
            }
            Expr::Binary(binary) => {
                let (left, op) = (self.constant(&binary.left)?, binary.op);
                let right = self.constant(&binary.right)?;
                quote!(#left #op #right)
            }
            _ if self.is_index(expr) => {
                return refuse(expr, "a width or a bound cannot depend on a loop's index");
            }
            _ => {
                let value = self.value(expr)?;
                if self.sort(expr) != Sort::Number {
                    let sorts = "numbers, `Number`s, `.bits()` and `.len()`";
                    return refuse(expr, format!("a width or a bound is made of {sorts}"));
                }
                value
            }
        })
    }

    pub fn sort(&mut self, expr: &Expr) -> Sort {
        use BinOp::{And, Eq, Ge, Gt, Le, Lt, Ne, Or, Shl, Shr};
        match expr {
            Expr::Lit(literal) if matches!(literal.lit, Lit::Bool(_)) => Sort::Bit,
            Expr::Lit(_) => Sort::Number,
            _ if self.is_index(expr) => Sort::Number,
            Expr::Paren(inner) => self.sort(&inner.expr),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => Sort::Signed,
            Expr::Unary(unary) => self.sort(&unary.expr),
            Expr::Binary(binary) => match binary.op {
                And(_) | Or(_) | Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) => Sort::Bit,
                Shl(_) | Shr(_) if self.sort(&binary.left) == Sort::Signed => Sort::Signed,
                op => match self.sort_of_all([&*binary.left, &*binary.right]) {
                    Sort::Unknown
                        if !op.to_token_stream().to_string().contains(['&', '|', '^']) =>
                    {
                        Sort::Word
                    }
                    sort => sort,
                },
            },
            Expr::MethodCall(call) => match call.method.to_string().as_str() {
                "get_bit" | "any" | "all" | "xor" => Sort::Bit,
                "signed" => Sort::Signed,
                "resize" if self.sort(&call.receiver) == Sort::Signed => Sort::Signed,
                _ => Sort::Word,
            },
            Expr::Call(_) => Sort::Word,
            Expr::If(_) | Expr::Match(_) | Expr::Block(_) => self.sort_of_all(branches(expr)),
            _ => self.place(expr).map_or(Sort::Unknown, |place| place.sort),
        }
    }

    /// The sort of values that meet. A number beside anything unsigned is a word.
    fn sort_of_all<'a>(&mut self, values: impl IntoIterator<Item = &'a Expr>) -> Sort {
        let sorts = values.into_iter().map(|value| self.sort(value));
        let meet = |a, b| match (a, b) {
            _ if a == b => a,
            (Sort::Bit, Sort::Unknown) | (Sort::Unknown, Sort::Bit) => Sort::Bit,
            (Sort::Signed, Sort::Number) | (Sort::Number, Sort::Signed) => Sort::Signed,
            _ => Sort::Word,
        };
        sorts.reduce(meet).unwrap_or(Sort::Unknown)
    }

    fn is_index(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Path(path) if self.indices.iter().any(|i| path.path.is_ident(i)))
    }

    fn mentions_index(&self, tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(name) => self.indices.contains(&name),
            TokenTree::Group(group) => self.mentions_index(group.stream()),
            _ => false,
        })
    }
}

fn is_state(expr: &Expr) -> bool {
    matches!(expr, Expr::Path(path) if path.path.segments.len() > 1) && !is_const(expr)
}

/// The values among which `expr` chooses, or else `expr` itself.
pub fn branches(expr: &Expr) -> Vec<&Expr> {
    fn tail(block: &syn::Block) -> Vec<&Expr> {
        match block.stmts.last() {
            Some(Stmt::Expr(value, None)) => branches(value),
            _ => Vec::new(),
        }
    }
    match expr {
        Expr::If(choice) => {
            let otherwise = choice.else_branch.iter().flat_map(|(_, it)| branches(it));
            otherwise.chain(tail(&choice.then_branch)).collect()
        }
        Expr::Match(choice) => (choice.arms.iter().flat_map(|arm| branches(&arm.body))).collect(),
        Expr::Block(block) => tail(&block.block),
        _ => vec![expr],
    }
}

/// A number in plain digits: rust-hdl keeps indices and patterns as text.
pub fn decimal(number: &Lit) -> Result<TokenStream> {
    let Lit::Int(number) = number else {
        return refuse(number, "expected a whole number");
    };
    let mut digits = Literal::usize_unsuffixed(number.base10_parse()?);
    digits.set_span(number.span());
    Ok(digits.to_token_stream())
}
