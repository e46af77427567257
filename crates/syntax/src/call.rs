//! A function and its argument, which may have no brackets.

use crate::lexer::MAX_NESTING;
use crate::parser::{Parsed, Parser};
use crate::token::Kind;
use crate::{Error, Expression, Function, Node, Operation, Step};

impl<'a> Parser<'a> {
    /// `sin(t)`, `sin 2t` or `sin^2 t`.
    pub(crate) fn call(&mut self, function: Function) -> Parsed<'a> {
        let (at, mentions) = (self.peek(0).at, self.mentions);
        if self.calls == MAX_NESTING {
            return Err(Error::past_limit(
                at,
                format!("functions nest past the limit of {MAX_NESTING}; work some out"),
            ));
        }
        (self.next, self.calls) = (self.next + 1, self.calls + 1);
        let power = self.eat('^').then(|| self.exponent()).transpose()?;
        if power == Some((true, 1)) {
            return Err(Error::new(
                at,
                "a function to the power -1 is ambiguous; write 1/sin(t). Inverse functions are not read",
            ));
        }
        let opening = self.peek(0).kind.clone();
        let is_enclosed = matches!(opening, Kind::Sign('(' | '[' | '{'));
        let argument = if is_enclosed || function == Function::Sqrt {
            self.atom()?
        } else {
            self.bare_argument()?
        };
        if function == Function::Sqrt
            && opening == Kind::Sign('[')
            && self.peek(0).kind == Kind::Sign('{')
        {
            return Err(Error::new(at, "only square roots are read; write this one as a decimal"));
        }
        self.calls -= 1;
        self.has_angles |= function != Function::Sqrt && self.mentions > mentions;
        let call = Expression { at, node: Node::Call(function, argument.into()) };
        Ok(match power {
            Some((is_negative, exponent)) => {
                Expression { at, node: Node::Power(call.into(), exponent, is_negative) }
            }
            None => call,
        })
    }

    /// The factors up to the variable, as in `cos 2πt (1 + sin t)`.
    fn bare_argument(&mut self) -> Parsed<'a> {
        let (mentions, is_negative) = (self.mentions, self.signs());
        let (first, mut steps) = (self.atom()?, Vec::new());
        loop {
            let (at, is_complete) = (self.peek(0).at, self.mentions > mentions);
            let is_a_constant = matches!(
                self.peek(1).kind,
                Kind::Number(_) | Kind::Pi | Kind::Function(Function::Sqrt)
            );
            let is_ambiguous = match self.peek(0).kind {
                Kind::Sign('^') => true,
                Kind::Sign('*' | '/') if !is_complete => {
                    !matches!(self.peek(1).kind, Kind::Function(_))
                }
                Kind::Sign('*' | '/') => is_a_constant,
                _ => false,
            };
            if is_ambiguous {
                return self.fail("it is ambiguous whether this is part of the function's argument; put the argument in brackets");
            }
            let is_a_factor = match self.peek(0).kind {
                _ if self.peek(0).on_new_line || self.label_length() > 0 => false,
                Kind::Pi => true,
                Kind::Name(_)
                | Kind::Fraction
                | Kind::Function(Function::Sqrt)
                | Kind::Sign('(' | '[' | '{') => !is_complete,
                _ => false,
            };
            if !is_a_factor {
                break;
            }
            steps.push(Step { at, operation: Operation::Multiply, operand: self.atom()? });
        }
        let product = first.then(steps);
        Ok(if is_negative {
            Expression { at: product.at, node: Node::Negated(product.into()) }
        } else {
            product
        })
    }

    /// The value in radians, if the sign of degrees follows it.
    pub(crate) fn in_radians(&mut self, value: Expression<'a>) -> Expression<'a> {
        let at = self.peek(0).at;
        if self.peek(0).kind != Kind::Degrees {
            return value;
        }
        self.next += 1;
        let step = |operation, node| Step { at, operation, operand: Expression { at, node } };
        value.then(vec![
            step(Operation::Multiply, Node::Pi),
            step(Operation::Divide, Node::Number("180".to_owned())),
        ])
    }
}
