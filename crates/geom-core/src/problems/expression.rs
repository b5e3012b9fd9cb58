//! Boolean expressions, built in code or read from text. Nothing here recurses.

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

/// A fault in an expression's text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The byte at which it is.
    pub offset: usize,
    /// The cause and the fix.
    pub message: String,
}

/// What waits on the parser's stack for its right side.
#[derive(Clone, Copy)]
enum Waiting {
    Bracket(usize),
    Not,
    Binary(Operator, Term, u8),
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
                    "step {place} of the expression uses something that is not there; there are {operands} operands"
                ));
            }
        }
        self.result().map(drop).ok_or_else(|| "the expression is empty; add an operand".into())
    }

    /// Reads text such as `(a | b) & !"mast 3"`. `!` binds tightest, then `&` and `-`, then `^`,
    /// then `|`. In quotes, `""` is a quote. `number_of` finds an id's operand, or says why not.
    ///
    /// # Errors
    /// The first fault, with its place.
    pub fn parse(
        text: &str,
        mut number_of: impl FnMut(&str) -> Result<usize, String>,
    ) -> Result<Self, SyntaxError> {
        let (mut expression, mut stack, mut term) = (Self::default(), Vec::new(), None);
        let mut rest = text.trim_start();
        loop {
            let offset = text.len() - rest.len();
            let fault = |message: &str| SyntaxError { offset, message: message.into() };
            let symbol = rest.chars().next();
            let mut length = symbol.map_or(0, char::len_utf8);
            let operator = [
                ('&', Operator::And, 3),
                ('-', Operator::Minus, 3),
                ('^', Operator::Xor, 2),
                ('|', Operator::Or, 1),
            ]
            .into_iter()
            .find(|entry| Some(entry.0) == symbol);
            match (term, symbol, operator) {
                (None, Some('('), _) => stack.push(Waiting::Bracket(offset)),
                (None, Some('!'), _) => stack.push(Waiting::Not),
                (None, None | Some(')'), _) | (None, _, Some(_)) => {
                    return Err(fault("a circle's id is missing here; add one"));
                }
                (None, Some(_), None) => {
                    let id;
                    (id, length) = read_id(rest)
                        .ok_or_else(|| fault("this quote is never closed; close it"))?;
                    term = Some(
                        expression.operand(number_of(&id).map_err(|message| fault(&message))?),
                    );
                }
                (Some(right), _, Some((_, operator, binding))) => {
                    let left = expression.reduce(&mut stack, right, binding);
                    stack.push(Waiting::Binary(operator, left, binding));
                    term = None;
                }
                (Some(right), None | Some(')'), _) => {
                    term = Some(expression.reduce(&mut stack, right, 0));
                    match (stack.pop(), symbol) {
                        (None, None) => return Ok(expression),
                        (None, _) => return Err(fault("this bracket closes nothing; remove it")),
                        (Some(Waiting::Bracket(offset)), None) => {
                            return Err(SyntaxError {
                                offset,
                                message: "this bracket is never closed; close it".into(),
                            });
                        }
                        _ => {}
                    }
                }
                _ => {
                    return Err(fault(
                        "an operator is missing here; add &, |, ^ or -, or put an id with spaces in double quotes",
                    ));
                }
            }
            rest = rest[length..].trim_start();
        }
    }

    /// Applies to `term` all that waits and binds at least this tightly.
    fn reduce(&mut self, stack: &mut Vec<Waiting>, mut term: Term, binding: u8) -> Term {
        loop {
            term = match stack.last() {
                Some(Waiting::Not) => self.not(term),
                Some(&Waiting::Binary(operator, left, own)) if own >= binding => {
                    self.combine(left, operator, term)
                }
                _ => return term,
            };
            stack.pop();
        }
    }
}

/// The id that the text starts with, and its length there.
fn read_id(text: &str) -> Option<(String, usize)> {
    if !text.starts_with('"') {
        let length =
            text.find(|c: char| c.is_whitespace() || "()!&|^-\"".contains(c)).unwrap_or(text.len());
        return Some((text[..length].into(), length));
    }
    let mut end = 0;
    while text[end..].starts_with('"') {
        end += 2 + text[end + 1..].find('"')?;
    }
    Some((text[1..end - 1].replace("\"\"", "\""), end))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Expression, SyntaxError> {
        Expression::parse(text, |id| {
            ["a", "b", "c", "d \"x\""].iter().position(|known| *known == id).ok_or("unknown".into())
        })
    }

    #[test]
    fn operators_bind_in_their_order() {
        let expression = parse(r#"a | !b & c - a ^ !("d ""x""" - b - c)"#).unwrap();
        for bits in 0..16 {
            let [a, b, c, d] = [0, 1, 2, 3].map(|i| bits >> i & 1 == 1);
            assert_eq!(
                expression.evaluate(|i| [a, b, c, d][i]),
                a | ((!b & c & !a) ^ !(d & !b & !c))
            );
        }
    }

    #[test]
    fn faults_have_their_place() {
        for (text, offset) in [
            ("", 0),
            ("a &", 3),
            ("a b", 2),
            ("a & (b", 4),
            ("a)", 1),
            ("a | z", 4),
            ("a | \"b", 4),
            ("a && b", 3),
            ("()", 1),
        ] {
            assert_eq!(parse(text).unwrap_err().offset, offset, "{text}");
        }
    }
}
