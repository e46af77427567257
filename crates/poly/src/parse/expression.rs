//! One expression to one rational function, by recursive descent.

use super::lexer::{Kind, Token, tokenize};
use super::{past_limit, surround, syntax};
use crate::{Coefficient, Error, MAX_DEGREE, Poly, RationalFunction};

/// Word operations allowed for one text. Writing out the largest curve term by term needs less.
const WORK_LIMIT: f64 = 4e9;

/// What an operation on a coefficient of several words costs beyond its word products.
const BIG_NUMBER_OVERHEAD: f64 = 100.0;

const TOWER: &str = "a^b^c is ambiguous; write (a^b)^c, or work out the exponent";

/// Names that would be misread as a variable.
const NOT_RATIONAL: [&str; 19] = [
    "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "arctan", "exp", "log", "ln", "sqrt",
    "abs", "pi", "π", "nan", "inf", "infinity", "oo",
];

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) next: usize,
    /// Open brackets. Outside all of them, a line break ends a product that has no sign.
    pub(super) depth: usize,
    pub(super) variable: Option<&'a str>,
    work: f64,
    pub(super) warnings: Vec<String>,
}

/// Divides a constant denominator into the numerator, so `t/3` leaves a shared denominator alone.
pub(super) fn fold_constant<T: Coefficient>(
    f: RationalFunction<T>,
) -> Result<RationalFunction<T>, Error> {
    match f.den().coeffs() {
        [den] if !den.is_one() => RationalFunction::polynomial(f.num().map(|c| c.quotient(den))),
        _ => Ok(f),
    }
}

fn closer(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// The cost of multiplying by `f`: its count of nonzero terms, weighted by their size.
fn weight<T: Coefficient>(f: &RationalFunction<T>) -> f64 {
    let terms = f.num().coeffs().iter().chain(f.den().coeffs()).filter(|c| !c.is_zero());
    terms.map(|c| c.words() as f64).sum()
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let tokens = surround::stripped(tokenize(text)?, &mut warnings);
        Ok(Self { text, tokens, next: 0, depth: 0, variable: None, work: 0.0, warnings })
    }

    pub(super) fn peek(&self, ahead: usize) -> &Token<'a> {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub(super) fn eat(&mut self, sign: char) -> bool {
        let found = self.peek(0).kind == Kind::Sign(sign);
        self.next += usize::from(found);
        found
    }

    pub(super) fn fail<V>(&self, message: impl Into<String>) -> Result<V, Error> {
        Err(syntax(self.text, self.peek(0).at, message))
    }

    pub(super) fn close(&mut self, open: char) -> Result<(), Error> {
        if self.eat(closer(open)) {
            return Ok(());
        }
        match self.peek(0).kind {
            Kind::Sign(',') => self.fail("a comma cannot stand here; write decimals with a point"),
            _ => self.fail(format!("expected `{}` to close the earlier `{open}`", closer(open))),
        }
    }

    pub(super) fn sum<T: Coefficient>(&mut self) -> Result<RationalFunction<T>, Error> {
        let mut total = self.product()?;
        while let Token { kind: Kind::Sign(sign @ ('+' | '-')), at, .. } = *self.peek(0) {
            self.next += 1;
            let term = self.product()?;
            total = self.combine(total, sign, term, at)?;
        }
        Ok(total)
    }

    fn product<T: Coefficient>(&mut self) -> Result<RationalFunction<T>, Error> {
        let mut total = self.signed()?;
        let mut divided = false;
        loop {
            let Token { at, on_new_line, .. } = *self.peek(0);
            let sign = match self.peek(0).kind {
                Kind::Sign(sign @ ('*' | '/')) => {
                    self.next += 1;
                    sign
                }
                _ if (on_new_line && self.depth == 0) || self.label_length() > 0 => {
                    return Ok(total);
                }
                Kind::Number(_) if !self.is_power_of_ten(0) => {
                    return self.fail("a sign is missing here; write * or ^");
                }
                Kind::Number(_) | Kind::Name(_) | Kind::Fraction | Kind::Sign('(' | '[' | '{') => {
                    if divided && !self.follows_spaced_number() {
                        return self.fail("a/b c is ambiguous; write (a/b)*c or a/(b*c)");
                    }
                    '*'
                }
                _ => return Ok(total),
            };
            divided = sign == '/';
            // `Display` writes a constant denominator in brackets, and must get it back.
            let keep = divided && self.peek(0).kind == Kind::Sign('(');
            let factor = self.signed()?;
            total = self.combine(total, sign, factor, at)?;
            if !keep {
                total = self.located(fold_constant(total), at)?;
            }
        }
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
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while let Kind::Sign(sign @ ('+' | '-')) = self.peek(0).kind {
            negative ^= sign == '-';
            self.next += 1;
        }
        negative
    }

    fn signed<T: Coefficient>(&mut self) -> Result<RationalFunction<T>, Error> {
        let negative = self.signs();
        let value: RationalFunction<T> = self.power()?;
        if negative { RationalFunction::new(-value.num(), value.den().clone()) } else { Ok(value) }
    }

    fn power<T: Coefficient>(&mut self) -> Result<RationalFunction<T>, Error> {
        let base: RationalFunction<T> = self.atom()?;
        let at = self.peek(0).at;
        if !self.eat('^') {
            return Ok(base);
        }
        let (negative, exponent) = self.exponent()?;
        if self.peek(0).kind == Kind::Sign('^') {
            return self.fail(TOWER);
        }
        if base.degree().saturating_mul(exponent) > MAX_DEGREE {
            return self.located(Err(Error::Degree), at);
        }
        let mut result = RationalFunction::polynomial(Poly::constant(T::one()))?;
        if base == RationalFunction::identity() {
            let mut coeffs = vec![T::zero(); exponent];
            coeffs.push(T::one());
            result = RationalFunction::polynomial(Poly::new(coeffs))?;
        } else {
            for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
                result = self.combine(result.clone(), '*', result, at)?;
                if exponent >> bit & 1 == 1 {
                    result = self.combine(result, '*', base.clone(), at)?;
                }
            }
        }
        if !negative {
            return Ok(result);
        }
        let inverse = RationalFunction::new(result.den().clone(), result.num().clone());
        self.located(inverse.and_then(fold_constant), at)
    }

    /// A whole number with its sign, perhaps in brackets.
    fn exponent(&mut self) -> Result<(bool, usize), Error> {
        let at = self.peek(0).at;
        let open = ['(', '{'].into_iter().find(|&open| self.eat(open));
        let negative = self.signs();
        if let Kind::Number(digits) = &self.peek(0).kind
            && let Some(value) = f64::from_decimal(digits).filter(|value| value.fract() == 0.0)
        {
            self.next += 1;
            if open.is_none_or(|open| self.eat(closer(open))) {
                return Ok((negative, value as usize));
            }
        }
        Err(syntax(self.text, at, "this power is not rational; an exponent must be a whole number"))
    }

    fn atom<T: Coefficient>(&mut self) -> Result<RationalFunction<T>, Error> {
        let value = match self.peek(0).kind {
            Kind::Sign(open @ ('(' | '[' | '{')) => {
                (self.next, self.depth) = (self.next + 1, self.depth + 1);
                let mut inner = self.sum()?;
                if let Token { kind: Kind::Over, at, .. } = *self.peek(0) {
                    self.next += 1;
                    let den = self.sum()?;
                    inner = self.combine(inner, '/', den, at)?;
                }
                self.depth -= 1;
                return self.close(open).map(|()| inner);
            }
            Kind::Name("Rational") if self.peek(1).kind == Kind::Sign('(') => {
                return self.fraction();
            }
            Kind::Fraction => return self.latex_fraction(),
            Kind::Number(ref digits) => return self.number(digits.clone()),
            Kind::Name("i" | "I" | "ⅈ") => match T::imaginary_unit() {
                Some(unit) => Poly::constant(unit),
                None => {
                    return self.fail("this is the imaginary unit, but real numbers are needed");
                }
            },
            Kind::Name(name) => self.variable(name)?,
            _ => return self.fail("expected a number, the variable or an opening bracket"),
        };
        self.next += 1;
        RationalFunction::polynomial(value)
    }

    /// A number. With LaTeX's power of ten after it, it is rounded only once.
    fn number<T: Coefficient>(&mut self, mut digits: String) -> Result<RationalFunction<T>, Error> {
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
            if self.peek(0).kind == Kind::Sign('^') {
                return self.fail(TOWER);
            }
        }
        let cause = if digits.contains("..") {
            "this is a range; give it as an interval"
        } else {
            "this number is malformed or out of range; correct it"
        };
        RationalFunction::polynomial(Poly::constant(
            T::from_decimal(&digits).ok_or_else(|| syntax(self.text, at, cause))?,
        ))
    }

    /// `\frac{a}{b}`.
    fn latex_fraction<T: Coefficient>(&mut self) -> Result<RationalFunction<T>, Error> {
        let at = self.peek(0).at;
        self.next += 1;
        let mut argument = || match self.peek(0).kind {
            Kind::Fraction => self.fail("an argument of \\frac is missing; put each in braces"),
            _ => self.atom(),
        };
        let (num, den) = (argument()?, argument()?);
        let ratio = self.combine(num, '/', den, at)?;
        self.located(fold_constant(ratio), at)
    }

    /// SymPy's `Rational(a, b)`.
    fn fraction<T: Coefficient>(&mut self) -> Result<RationalFunction<T>, Error> {
        let at = self.peek(0).at;
        self.next += 2;
        let num = self.signed()?;
        if !self.eat(',') {
            return self.fail("expected a comma, as in Rational(1, 3)");
        }
        let den = self.signed()?;
        self.close('(')?;
        let ratio = self.combine(num, '/', den, at)?;
        self.located(fold_constant(ratio), at)
    }

    fn variable<T: Coefficient>(&mut self, name: &'a str) -> Result<Poly<T>, Error> {
        if NOT_RATIONAL.contains(&name.to_lowercase().as_str()) {
            return self.fail(format!("`{name}` is not rational; use only numbers and + - * / ^"));
        }
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if self.variable.is_none() && stem != name && !stem.ends_with('_') {
            let digits = &name[stem.len()..];
            self.warnings.push(format!("the variable is `{name}`; if that is a power that lost its exponent sign, write {stem}^{digits}"));
        }
        match *self.variable.get_or_insert(name) {
            first if first == name => Ok(Poly::identity()),
            first => self.fail(format!(
                "`{name}` would be a second variable beside `{first}`; use one name, and write \
                 products with * and powers with ^"
            )),
        }
    }

    /// Does one operation, unless it would pass the limit on degree or on work.
    fn combine<T: Coefficient>(
        &mut self,
        a: RationalFunction<T>,
        sign: char,
        b: RationalFunction<T>,
        at: usize,
    ) -> Result<RationalFunction<T>, Error> {
        let (a, b) = (self.located(fold_constant(a), at)?, self.located(fold_constant(b), at)?);
        let [[a_num, a_den], [b_num, b_den]] = [&a, &b].map(|f| f.parts().map(Poly::degree));
        let termwise = matches!(sign, '+' | '-') && a.den() == b.den();
        let degree = match sign {
            _ if termwise => 0,
            '*' => (a_num + b_num).max(a_den + b_den),
            '/' => (a_num + b_den).max(a_den + b_num),
            _ => (a_num + b_den).max(b_num + a_den).max(a_den + b_den),
        };
        if degree > MAX_DEGREE {
            return self.located(Err(Error::Degree), at);
        }
        let length = (a_num + a_den + b_num + b_den + 4) as f64;
        let overhead = if T::one().words() > 1 { BIG_NUMBER_OVERHEAD } else { 10.0 };
        self.work += overhead * length;
        if !termwise {
            self.work += weight(&a) * (weight(&b) * overhead.sqrt() + (b_num + b_den) as f64);
        }
        if self.work > WORK_LIMIT {
            return Err(past_limit(
                self.text,
                at,
                "this is too large to expand; give the coefficients",
            ));
        }
        let result = match sign {
            '+' => a.try_add(&b),
            '-' => a.try_sub(&b),
            '*' => a.try_mul(&b),
            _ => a.try_div(&b),
        };
        let vanished = matches!(sign, '*' | '/') && !a.num().is_zero() && !b.num().is_zero();
        if vanished && result.as_ref().is_ok_and(|f| f.num().is_zero()) {
            return Err(syntax(self.text, at, "the result underflows to zero; rescale the curve"));
        }
        self.located(result, at)
    }

    fn located<V>(&self, result: Result<V, Error>, at: usize) -> Result<V, Error> {
        result.map_err(|error| match error {
            Error::ZeroDenominator => {
                syntax(self.text, at, "this divides by zero; correct the divisor")
            }
            Error::NotFinite => syntax(self.text, at, "the result overflows; rescale the curve"),
            Error::Degree => past_limit(self.text, at, error.to_string()),
            _ => syntax(self.text, at, error.to_string()),
        })
    }
}
