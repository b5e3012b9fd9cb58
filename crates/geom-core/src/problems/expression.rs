//! Boolean expressions, as lists of steps.

/// A way to combine two sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `&`: in both.
    And,
    /// `|`: in either.
    Or,
    /// `^`: in one but not both.
    Xor,
    /// `-`: in the first but not the second.
    Minus,
}

impl Operator {
    /// Whether a place is in the result.
    #[inline]
    pub fn apply(self, first: bool, second: bool) -> bool {
        match self {
            Self::And => first & second,
            Self::Or => first | second,
            Self::Xor => first ^ second,
            Self::Minus => first & !second,
        }
    }
}

/// A subexpression. It may be used any number of times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term(usize);

impl Term {
    /// Its place in [`Expression::nodes`].
    pub fn index(self) -> usize {
        self.0
    }
}

/// One step of an expression. It refers only to earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// The operand with this number.
    Operand(usize),
    /// The complement.
    Not(Term),
    /// Two terms combined.
    Binary(Operator, Term, Term),
}

impl Node {
    /// The places of the terms that it uses.
    pub fn children(self) -> impl Iterator<Item = usize> {
        match self {
            Self::Operand(_) => [None, None],
            Self::Not(term) => [Some(term.0), None],
            Self::Binary(_, first, second) => [Some(first.0), Some(second.0)],
        }
        .into_iter()
        .flatten()
    }
}

/// A list of steps, of which the last is the result.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expression {
    nodes: Vec<Node>,
}

impl Expression {
    fn push(&mut self, node: Node) -> Term {
        self.nodes.push(node);
        Term(self.nodes.len() - 1)
    }

    /// Adds the operand with this number, counted from 0.
    pub fn operand(&mut self, number: usize) -> Term {
        self.push(Node::Operand(number))
    }

    /// Adds the complement of a term.
    pub fn not(&mut self, term: Term) -> Term {
        self.push(Node::Not(term))
    }

    /// Adds two terms combined.
    pub fn combine(&mut self, first: Term, operator: Operator, second: Term) -> Term {
        self.push(Node::Binary(operator, first, second))
    }

    /// The term that was added last, which is the result.
    pub fn result(&self) -> Option<Term> {
        self.nodes.len().checked_sub(1).map(Term)
    }

    /// The steps.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Whether a place is in the result, given whether it is in each operand.
    pub fn evaluate(&self, operand: impl Fn(usize) -> bool) -> bool {
        let mut values: Vec<bool> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let value = |term: Term| values.get(term.0) == Some(&true);
            values.push(match *node {
                Node::Operand(number) => operand(number),
                Node::Not(term) => !value(term),
                Node::Binary(operator, first, second) => {
                    operator.apply(value(first), value(second))
                }
            });
        }
        values.last() == Some(&true)
    }

    pub(super) fn check(&self, operands: usize) -> Result<(), String> {
        for (place, node) in self.nodes.iter().enumerate() {
            if matches!(*node, Node::Operand(number) if number >= operands)
                || node.children().any(|child| child >= place)
            {
                return Err(format!(
                    "step {place} of the expression uses something that is not there; there are \
                     {operands} operands"
                ));
            }
        }
        self.result().map(drop).ok_or_else(|| "the expression is empty; add an operand".into())
    }
}
