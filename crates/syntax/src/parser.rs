//! Tokens to one expression, by recursive descent.

use crate::lexer::tokenize;
use crate::token::{Kind, Token};
use crate::{Error, Expression, Node, Operation, Step, names, surround};

pub(crate) type Parsed<'a> = Result<Expression<'a>, Error>;

const TOWER: &str = "a^b^c is ambiguous; write (a^b)^c, or work out the exponent";

/// Names that would be misread as a variable.
const NOT_RATIONAL: [&str; 13] = [
    "sinh", "cosh", "tanh", "atan", "arctan", "exp", "log", "ln", "abs", "nan", "inf", "infinity",
    "oo",
];

pub(crate) struct Parser<'a> {
    pub(crate) text: &'a str,
    pub(crate) tokens: Vec<Token<'a>>,
    pub(crate) next: usize,
    /// Open brackets. Outside all of them, a line break ends a product that has no sign.
    pub(crate) depth: usize,
    /// Functions whose argument is being read.
    pub(crate) calls: usize,
    /// Those that were met, and whether there may be two.
    pub(crate) variables: Vec<&'a str>,
    pub(crate) takes_two: bool,
    /// Whether a variable stood in a sine or its like, and whether a polar form was read.
    pub(crate) has_angles: bool,
    pub(crate) is_polar: bool,
    /// How many times a variable has been read.
    pub(crate) mentions: usize,
    pub(crate) warnings: Vec<String>,
}

fn closer(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

impl<'a> Parser<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let text = surround::without_range(text, &mut warnings);
        let tokens = surround::stripped(names::recognised(tokenize(text)?), &mut warnings);
        Ok(Self {
            text,
            tokens,
            next: 0,
            depth: 0,
            calls: 0,
            variables: Vec::new(),
            takes_two: false,
            has_angles: false,
            is_polar: false,
            mentions: 0,
            warnings,
        })
    }

    pub(crate) fn peek(&self, ahead: usize) -> &Token<'a> {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub(crate) fn eat(&mut self, sign: char) -> bool {
        let found = self.peek(0).kind == Kind::Sign(sign);
        self.next += usize::from(found);
        found
    }

    pub(crate) fn fail<V>(&self, message: impl Into<String>) -> Result<V, Error> {
        Err(Error::new(self.peek(0).at, message))
    }

    pub(crate) fn close(&mut self, open: char) -> Result<(), Error> {
        if self.eat(closer(open)) {
            return Ok(());
        }
        match self.peek(0).kind {
            Kind::Sign(',') => self.fail("a comma cannot stand here; write decimals with a point"),
            _ => self.fail(format!("expected `{}` to close the earlier `{open}`", closer(open))),
        }
    }

    pub(crate) fn sum(&mut self) -> Parsed<'a> {
        let (first, mut steps) = (self.product()?, Vec::new());
        while let Token { kind: Kind::Sign(sign @ ('+' | '-')), at, .. } = *self.peek(0) {
            self.next += 1;
            let operation = if sign == '+' { Operation::Add } else { Operation::Subtract };
            steps.push(Step { at, operation, operand: self.product()? });
        }
        Ok(first.then(steps))
    }

    fn product(&mut self) -> Parsed<'a> {
        let (first, mut steps) = (self.signed()?, Vec::<Step<'a>>::new());
        loop {
            let Token { at, on_new_line, .. } = *self.peek(0);
            let operation = match self.peek(0).kind {
                Kind::Sign(sign @ ('*' | '/')) => {
                    self.next += 1;
                    match (sign, &self.peek(0).kind) {
                        ('*', _) => Operation::Multiply,
                        // A constant denominator is printed in brackets, and must come back.
                        (_, Kind::Sign('(')) => Operation::Over,
                        _ => Operation::Divide,
                    }
                }
                _ if (on_new_line && self.depth == 0) || self.label_length() > 0 => break,
                Kind::Number(_) if !self.is_power_of_ten(0) => {
                    return self.fail("a sign is missing here; write * or ^");
                }
                Kind::Number(_)
                | Kind::Name(_)
                | Kind::Fraction
                | Kind::Function(_)
                | Kind::Pi
                | Kind::Sign('(' | '[' | '{') => {
                    let divided =
                        steps.last().is_some_and(|step| step.operation != Operation::Multiply);
                    if divided && !self.follows_spaced_number() {
                        return self.fail("a/b c is ambiguous; write (a/b)*c or a/(b*c)");
                    }
                    Operation::Multiply
                }
                _ => break,
            };
            steps.push(Step { at, operation, operand: self.signed()? });
        }
        Ok(first.then(steps))
    }

    /// Whether a whole divisor and a space came last. Mathematica prints a half of x as `1/2 x`.
    fn follows_spaced_number(&self) -> bool {
        let is_whole = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
        matches!(&self.tokens[..self.next], [.., Token { kind: Kind::Number(num), .. }, Token { kind: Kind::Sign('/'), .. }, Token { kind: Kind::Number(den), .. }] if is_whole(num) && is_whole(den))
            && self.text[..self.peek(0).at].ends_with(' ')
    }

    /// Whether LaTeX's `10^{` stands this far ahead.
    fn is_power_of_ten(&self, ahead: usize) -> bool {
        matches!(&self.peek(ahead).kind, Kind::Number(base) if base == "10")
            && self.peek(ahead + 1).kind == Kind::Sign('^')
            && self.peek(ahead + 2).kind == Kind::Sign('{')
    }

    /// Whether an odd number of minus signs comes next.
    pub(crate) fn signs(&mut self) -> bool {
        let mut negative = false;
        while let Kind::Sign(sign @ ('+' | '-')) = self.peek(0).kind {
            negative ^= sign == '-';
            self.next += 1;
        }
        negative
    }

    fn signed(&mut self) -> Parsed<'a> {
        let (negative, value) = (self.signs(), self.power()?);
        Ok(if negative {
            Expression { at: value.at, node: Node::Negated(value.into()) }
        } else {
            value
        })
    }

    fn power(&mut self) -> Parsed<'a> {
        let (base, at) = (self.atom()?, self.peek(0).at);
        if !self.eat('^') {
            return Ok(base);
        }
        let (negative, exponent) = self.exponent()?;
        Ok(Expression { at, node: Node::Power(base.into(), exponent, negative) })
    }

    /// A whole number with its sign, perhaps in brackets.
    pub(crate) fn exponent(&mut self) -> Result<(bool, usize), Error> {
        let at = self.peek(0).at;
        let open = ['(', '{'].into_iter().find(|&open| self.eat(open));
        let negative = self.signs();
        if let Kind::Number(digits) = &self.peek(0).kind
            && let Some(value) = digits.parse().ok().filter(|value: &f64| value.fract() == 0.0)
        {
            self.next += 1;
            if open.is_none_or(|open| self.eat(closer(open))) {
                let is_tower = self.peek(0).kind == Kind::Sign('^');
                return if is_tower { self.fail(TOWER) } else { Ok((negative, value as usize)) };
            }
        }
        Err(Error::new(at, "this power is not rational; an exponent must be a whole number"))
    }

    pub(crate) fn atom(&mut self) -> Parsed<'a> {
        self.unitless_atom().map(|value| self.in_radians(value))
    }

    fn unitless_atom(&mut self) -> Parsed<'a> {
        let at = self.peek(0).at;
        let node = match self.peek(0).kind {
            Kind::Sign(open @ ('(' | '[' | '{')) => {
                (self.next, self.depth) = (self.next + 1, self.depth + 1);
                let mut inner = self.sum()?;
                if let Token { kind: Kind::Over, at, .. } = *self.peek(0) {
                    self.next += 1;
                    inner = inner.then(vec![Step {
                        at,
                        operation: Operation::Over,
                        operand: self.sum()?,
                    }]);
                }
                self.depth -= 1;
                return self.close(open).map(|()| inner);
            }
            Kind::Name("Rational") if self.peek(1).kind == Kind::Sign('(') => {
                return self.fraction();
            }
            Kind::Fraction => return self.latex_fraction(),
            Kind::Function(function) => return self.call(function),
            Kind::Pi => Node::Pi,
            Kind::Number(ref digits) => return self.number(digits.clone()),
            Kind::Name("i" | "I" | "ⅈ") => Node::Imaginary,
            Kind::Name(name) => self.variable(name)?,
            _ => return self.fail("expected a number, the variable or an opening bracket"),
        };
        self.next += 1;
        Ok(Expression { at, node })
    }

    /// A number. LaTeX's power of ten after it becomes its exponent, so that it is rounded only once.
    fn number(&mut self, mut digits: String) -> Parsed<'a> {
        let (at, sign) = (self.peek(0).at, usize::from(self.peek(1).kind == Kind::Sign('*')));
        let mut before = self.tokens[..self.next].iter().rev().map(|token| &token.kind);
        let is_divisor =
            before.find(|kind| !matches!(kind, Kind::Sign('+' | '-'))) == Some(&Kind::Sign('/'));
        let is_argument =
            self.tokens[..self.next].iter().rev().take(2).any(|token| token.kind == Kind::Fraction)
                && self.tokens[self.next - 1].kind != Kind::Sign('{');
        self.next += 1;
        if self.is_power_of_ten(sign) && !is_divisor && !is_argument && !digits.contains('e') {
            self.next += sign + 2;
            let (negative, exponent) = self.exponent()?;
            digits += &format!("e{}{exponent}", if negative { "-" } else { "" });
        }
        Ok(Expression { at, node: Node::Number(digits) })
    }

    /// `\frac{a}{b}`.
    fn latex_fraction(&mut self) -> Parsed<'a> {
        let at = self.peek(0).at;
        self.next += 1;
        let mut argument = || match self.peek(0).kind {
            Kind::Fraction => self.fail("an argument of \\frac is missing; put each in braces"),
            _ => self.atom(),
        };
        let (num, den) = (argument()?, argument()?);
        Ok(num.then(vec![Step { at, operation: Operation::Divide, operand: den }]))
    }

    /// SymPy's `Rational(a, b)`.
    fn fraction(&mut self) -> Parsed<'a> {
        let at = self.peek(0).at;
        self.next += 2;
        let num = self.signed()?;
        if !self.eat(',') {
            return self.fail("expected a comma, as in Rational(1, 3)");
        }
        let den = self.signed()?;
        self.close('(')?;
        Ok(num.then(vec![Step { at, operation: Operation::Divide, operand: den }]))
    }

    fn variable(&mut self, name: &'a str) -> Result<Node<'a>, Error> {
        self.mentions += 1;
        if NOT_RATIONAL.contains(&name.to_lowercase().as_str()) {
            return self.fail(format!(
                "`{name}` is not rational; use only numbers, sines, cosines and + - * / ^"
            ));
        }
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if self.variables.is_empty() && stem != name && !stem.ends_with('_') {
            let digits = &name[stem.len()..];
            self.warnings.push(format!("the variable is `{name}`; if that is a power that lost its exponent sign, write {stem}^{digits}"));
        }
        const REMEDY: &str = "write products with * and powers with ^";
        match self.variables[..] {
            _ if self.variables.contains(&name) => {}
            [first] if !self.takes_two => {
                return self.fail(format!("`{name}` would be a second variable beside `{first}`; use one name, and {REMEDY}"));
            }
            [first, second] => {
                return self.fail(format!(
                    "`{name}` would be a third variable beside `{first}` and `{second}`; {REMEDY}"
                ));
            }
            _ => self.variables.push(name),
        }
        Ok(Node::Variable(name))
    }
}
