//! An expression whose operands change one at a time (Problem 3.2), and Algorithm 1 for it.
//!
//! A subexpression that is used more than once is cut out as a tree of its own, and stands as an
//! input in the trees that use it. Changes pass from tree to tree in the order they were built.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use geom_core::problems::{Expression, Node, Operator};

pub(crate) const NONE: u32 = u32::MAX;

/// A node of the forest. Children come before their parents.
#[derive(Clone, Copy)]
pub(crate) enum Gate {
    Leaf,
    Not(u32),
    Binary(Operator, u32, u32),
}

/// The shape of the trees, which every thread shares.
pub(crate) struct Forest {
    pub(crate) gates: Vec<Gate>,
    pub(crate) parents: Vec<u32>,
    /// For each input, its leaves. The operands come first, then one input for each shared root.
    leaves: Vec<Vec<u32>>,
    /// For a shared root, its input.
    feeds: Vec<u32>,
    root: u32,
}

impl Forest {
    /// `inputs` gives each operand's input, of which there are `count`.
    pub(crate) fn new(expression: &Expression, inputs: &[u32], count: usize) -> Self {
        let nodes = expression.nodes();
        let uses = uses(expression);
        let mut forest = Self {
            gates: Vec::new(),
            parents: Vec::new(),
            leaves: vec![Vec::new(); count],
            feeds: Vec::new(),
            root: 0,
        };
        let mut gate_of = vec![NONE; nodes.len()];
        for (place, &node) in nodes.iter().enumerate().filter(|(place, _)| uses[*place] > 0) {
            let mut child = |child: usize| match nodes[child] {
                Node::Operand(number) => forest.leaf(inputs[number]),
                _ if uses[child] > 1 => forest.leaf(forest.feeds[gate_of[child] as usize]),
                _ => gate_of[child],
            };
            let gate = match node {
                Node::Operand(_) if place + 1 < nodes.len() => continue,
                Node::Operand(_) => Gate::Binary(Operator::Or, child(place), child(place)),
                Node::Not(term) => Gate::Not(child(term.index())),
                Node::Binary(operator, first, second) => {
                    Gate::Binary(operator, child(first.index()), child(second.index()))
                }
            };
            gate_of[place] = forest.push(gate);
            forest.root = gate_of[place];
            if uses[place] > 1 {
                forest.feeds[gate_of[place] as usize] = forest.leaves.len() as u32;
                forest.leaves.push(Vec::new());
            }
        }
        forest
    }

    fn push(&mut self, gate: Gate) -> u32 {
        let place = self.gates.len() as u32;
        gate.children().for_each(|child| self.parents[child as usize] = place);
        self.gates.push(gate);
        self.parents.push(NONE);
        self.feeds.push(NONE);
        place
    }

    fn leaf(&mut self, input: u32) -> u32 {
        let leaf = self.push(Gate::Leaf);
        self.leaves[input as usize].push(leaf);
        leaf
    }

    /// Every gate's value while all the operands are false.
    pub(crate) fn initial_values(&self) -> Vec<bool> {
        let mut values = vec![false; self.gates.len()];
        for place in 0..values.len() {
            values[place] = self.gates[place].value(values[place], &values);
            if let Some(leaves) = self.leaves.get(self.feeds[place] as usize) {
                leaves.iter().for_each(|&leaf| values[leaf as usize] = values[place]);
            }
        }
        values
    }
}

/// How often each step is used on the way to the result.
pub(crate) fn uses(expression: &Expression) -> Vec<u32> {
    let mut uses = vec![0; expression.nodes().len()];
    uses.last_mut().into_iter().for_each(|last| *last = 1);
    for (place, node) in expression.nodes().iter().enumerate().rev() {
        if uses[place] > 0 {
            node.children().for_each(|child| uses[child] += 1);
        }
    }
    uses
}

impl Gate {
    pub(crate) fn children(self) -> impl Iterator<Item = u32> {
        match self {
            Self::Leaf => [NONE, NONE],
            Self::Not(child) => [child, NONE],
            Self::Binary(_, first, second) => [first, second],
        }
        .into_iter()
        .filter(|&child| child != NONE)
    }

    #[inline]
    fn value(self, own: bool, values: &[bool]) -> bool {
        match self {
            Self::Leaf => own,
            Self::Not(child) => !values[child as usize],
            Self::Binary(operator, first, second) => {
                operator.apply(values[first as usize], values[second as usize])
            }
        }
    }
}

/// The values in a forest: INITIALIZE-TREE, MODIFY-TREE and QUERY-TREE.
pub(crate) trait Trees: Clone + Send + Sync {
    fn new(forest: &Forest) -> Self;
    /// Sets a leaf, and returns its tree's root if that has changed.
    fn set(&mut self, forest: &Forest, leaf: u32, value: bool) -> Option<u32>;
    fn value(&self, root: u32) -> bool;
}

/// Algorithm 1: recomputes the values above the leaf, for as long as they change.
#[derive(Clone)]
pub(crate) struct Naive(Vec<bool>);

impl Trees for Naive {
    fn new(forest: &Forest) -> Self {
        Self(forest.initial_values())
    }

    fn set(&mut self, forest: &Forest, mut gate: u32, mut value: bool) -> Option<u32> {
        while std::mem::replace(&mut self.0[gate as usize], value) != value {
            let parent = forest.parents[gate as usize];
            if parent == NONE {
                return Some(gate);
            }
            (gate, value) = (parent, forest.gates[parent as usize].value(false, &self.0));
        }
        None
    }

    fn value(&self, root: u32) -> bool {
        self.0[root as usize]
    }
}

/// One thread's view of the expression.
#[derive(Clone)]
pub(crate) struct Circuit<T> {
    forest: Arc<Forest>,
    trees: T,
    /// Shared roots whose change has not been passed on.
    changed: BinaryHeap<Reverse<u32>>,
}

impl<T: Trees> Circuit<T> {
    pub(crate) fn new(forest: Forest) -> Self {
        Self { trees: T::new(&forest), forest: Arc::new(forest), changed: BinaryHeap::new() }
    }

    pub(crate) fn set(&mut self, input: u32, value: bool) {
        for &leaf in &self.forest.leaves[input as usize] {
            let root = self.trees.set(&self.forest, leaf, value);
            self.changed.extend(root.filter(|&root| root != self.forest.root).map(Reverse));
        }
    }

    pub(crate) fn value(&mut self) -> bool {
        while let Some(Reverse(root)) = self.changed.pop() {
            if self.changed.peek() != Some(&Reverse(root)) {
                self.set(self.forest.feeds[root as usize], self.trees.value(root));
            }
        }
        self.trees.value(self.forest.root)
    }
}
