//! Algorithm 2: heavy paths, each a composition of unary functions.
//!
//! With its light child fixed, a gate is a function of its heavy child. The functions along a path
//! are composed in a search tree that is balanced by the sizes of the light subtrees, so a change
//! at any leaf reaches the root in O(log m) steps in all.

use std::sync::Arc;

use crate::circuit::{Forest, Gate, NONE, Trees};

/// A function of one bit: bit 0 is its value for false, and bit 1 for true.
type Unary = u8;
const IDENTITY: Unary = 0b10;

#[inline]
fn compose(outer: Unary, inner: Unary) -> Unary {
    (outer >> (inner & 1) & 1) | (outer >> (inner >> 1) & 1) << 1
}

/// A gate's place in its path's search tree.
#[derive(Clone, Copy)]
struct Link {
    /// The parts of the path above and below it. A missing part is the spare gate, an identity.
    parts: [u32; 2],
    /// Its parent in the search tree.
    up: u32,
    /// The top of its path; for the top itself, also the search tree's root.
    top: u32,
    root: u32,
    /// Its function while its light child, or a leaf itself, is false and true.
    functions: [Unary; 2],
}

#[derive(Clone)]
pub(crate) struct HeavyLight {
    links: Arc<Vec<Link>>,
    /// Each gate's own function, and the composition over its search subtree.
    own: Vec<Unary>,
    composed: Vec<Unary>,
}

impl Trees for HeavyLight {
    fn new(forest: &Forest) -> Self {
        let (count, values) = (forest.gates.len(), forest.initial_values());
        let mut sizes = vec![1; count];
        let heavy_of = |gate: usize, sizes: &[usize]| {
            forest.gates[gate].children().max_by_key(|&child| sizes[child as usize])
        };
        (0..count).for_each(|gate| {
            sizes[gate] +=
                forest.gates[gate].children().map(|child| sizes[child as usize]).sum::<usize>()
        });

        let spare = Link {
            parts: [count as u32; 2],
            up: NONE,
            top: NONE,
            root: NONE,
            functions: [0b00, 0b11],
        };
        let mut links = vec![spare; count];
        let mut trees = Self {
            links: Arc::default(),
            own: vec![0; count],
            composed: vec![IDENTITY; count + 1],
        };
        for top in (0..count).rev() {
            if links[top].top != NONE {
                continue;
            }
            let path: Vec<usize> = std::iter::successors(Some(top), |&gate| {
                heavy_of(gate, &sizes).map(|child| child as usize)
            })
            .collect();
            for (i, &gate) in path.iter().enumerate() {
                let heavy = path.get(i + 1).map(|&child| child as u32);
                let (functions, light) = functions(forest.gates[gate], gate as u32, heavy);
                links[gate] = Link { top: top as u32, functions, ..spare };
                trees.own[gate] = functions[usize::from(values[light as usize])];
            }
            links[top].root = trees.balance(&mut links, &path, &sizes, 0, NONE);
        }
        Self { links: Arc::new(links), ..trees }
    }

    #[inline]
    fn set(&mut self, forest: &Forest, mut gate: u32, mut value: bool) -> Option<u32> {
        loop {
            let link = &self.links[gate as usize];
            self.own[gate as usize] = link.functions[usize::from(value)];
            let (mut at, mut composed) = (gate, 0);
            while at != NONE {
                let Link { parts: [above, below], up, .. } = self.links[at as usize];
                composed = compose(
                    self.composed[above as usize],
                    compose(self.own[at as usize], self.composed[below as usize]),
                );
                if std::mem::replace(&mut self.composed[at as usize], composed) == composed {
                    return None;
                }
                at = up;
            }
            // A whole path ends in a leaf, so its composition is a constant.
            (gate, value) = (forest.parents[link.top as usize], composed != 0);
            if gate == NONE {
                return Some(link.top);
            }
        }
    }

    #[inline]
    fn value(&self, root: u32) -> bool {
        self.composed[self.links[root as usize].root as usize] != 0
    }
}

/// A gate's two functions of its heavy child, and the gate whose value chooses between them.
fn functions(gate: Gate, own: u32, heavy: Option<u32>) -> ([Unary; 2], u32) {
    match gate {
        Gate::Leaf => ([0b00, 0b11], own),
        Gate::Not(_) => ([0b01; 2], own),
        Gate::Binary(operator, first, second) => {
            let is_first = heavy == Some(first);
            let apply = |heavy, light| {
                if is_first { operator.apply(heavy, light) } else { operator.apply(light, heavy) }
            };
            let table = |light| u8::from(apply(false, light)) | u8::from(apply(true, light)) << 1;
            ([table(false), table(true)], if is_first { second } else { first })
        }
    }
}

impl HeavyLight {
    /// Builds the search tree of part of a path, under which `beneath` gates hang, and returns its
    /// root. The weight halves at each level, so the recursion is shallow.
    fn balance(
        &mut self,
        links: &mut [Link],
        path: &[usize],
        sizes: &[usize],
        beneath: usize,
        up: u32,
    ) -> u32 {
        let Some(&first) = path.first() else { return links.len() as u32 };
        let middle = path.partition_point(|&gate| 2 * sizes[gate] > sizes[first] + beneath) - 1;
        let gate = path[middle];
        let above = self.balance(links, &path[..middle], sizes, sizes[gate], gate as u32);
        let below = self.balance(links, &path[middle + 1..], sizes, beneath, gate as u32);
        (links[gate].parts, links[gate].up) = ([above, below], up);
        self.composed[gate] = compose(
            self.composed[above as usize],
            compose(self.own[gate], self.composed[below as usize]),
        );
        gate as u32
    }
}
