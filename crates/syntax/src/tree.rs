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
    /// π.
    Pi,
    /// A function of its argument.
    Call(Function, Box<Expression<'a>>),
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

/// A function that may be called.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "each is named as in mathematics")]
pub enum Function {
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    Sqrt,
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
    /// The expressions that it is made of.
    pub fn operands(&self) -> Vec<&Self> {
        match &self.node {
            Node::Negated(inner) | Node::Power(inner, ..) | Node::Call(_, inner) => vec![inner],
            Node::Chain(first, steps) => {
                [&**first].into_iter().chain(steps.iter().map(|step| &step.operand)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether a variable occurs in it.
    pub fn has_variable(&self) -> bool {
        matches!(self.node, Node::Variable(_))
            || self.operands().into_iter().any(Self::has_variable)
    }

    pub(crate) fn then(self, steps: Vec<Step<'a>>) -> Self {
        if steps.is_empty() {
            self
        } else {
            Self { at: self.at, node: Node::Chain(self.into(), steps) }
        }
    }
}
