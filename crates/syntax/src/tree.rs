/// A part of a formula.
#[derive(Clone, Debug)]
pub struct Expression<'a> {
    /// The byte offset in the text that an error in it points at.
    pub at: usize,
    /// What it is.
    pub node: Node<'a>,
}

/// A kind of expression. The tree is only as deep as the text's brackets, however long a sum is.
#[derive(Clone, Debug)]
pub enum Node<'a> {
    /// An unsigned decimal, which may be malformed or out of range.
    Number(String),
    /// √−1.
    Imaginary,
    /// A variable.
    Variable(&'a str),
    /// The negative.
    Negated(Box<Expression<'a>>),
    /// A whole power, and whether its exponent is negative.
    Power(Box<Expression<'a>>, usize, bool),
    /// A first value, and the steps that are applied to it in turn.
    Chain(Box<Expression<'a>>, Vec<Step<'a>>),
}

/// An operation on the value so far.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    /// The byte offset of its sign.
    pub at: usize,
    /// What is done.
    pub operation: Operation,
    /// With what.
    pub operand: Expression<'a>,
}

/// One of + − × ÷.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    /// +.
    Add,
    /// −.
    Subtract,
    /// ×.
    Multiply,
    /// ÷.
    Divide,
    /// ÷, written so that even a constant divisor is meant to stay a denominator.
    Over,
}

impl<'a> Expression<'a> {
    pub(crate) fn then(self, steps: Vec<Step<'a>>) -> Self {
        if steps.is_empty() {
            self
        } else {
            Self { at: self.at, node: Node::Chain(self.into(), steps) }
        }
    }
}
