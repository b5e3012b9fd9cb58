//! A static bounding-volume hierarchy, for neighbour search.

use std::ops::ControlFlow;

use super::bounds::Bounds;

/// A static tree of boxes, halved at the median. Items are known by their place in the input.
///
/// It is written here, not taken from a library, because searches on the sphere need three
/// dimensions and their own pruning tests, without an allocation for each query.
#[derive(Clone, Debug)]
pub struct BoxTree<const D: usize> {
    /// In depth-first order, so a node's first child follows it.
    nodes: Vec<Node<D>>,
    items: Vec<(Bounds<D>, u32)>,
}

#[derive(Clone, Debug)]
struct Node<const D: usize> {
    bounds: Bounds<D>,
    /// The first node after this one's descendants.
    after: u32,
    /// A leaf's items; none for an inner node.
    start: u32,
    end: u32,
}

const LEAF_ITEMS: usize = 8;

impl<const D: usize> BoxTree<D> {
    /// Builds the tree in O(n log n).
    pub fn new(boxes: impl IntoIterator<Item = Bounds<D>>) -> Self {
        let mut tree = Self { nodes: Vec::new(), items: boxes.into_iter().zip(0..).collect() };
        if !tree.items.is_empty() {
            tree.grow(0, tree.items.len());
        }
        tree
    }

    fn grow(&mut self, start: usize, end: usize) -> Bounds<D> {
        /// The axis to split is the widest among a sample of this many boxes.
        const PROBES: usize = 16;
        let place = self.nodes.len();
        self.nodes.push(Node { bounds: Bounds::EMPTY, after: 0, start: 0, end: 0 });
        let items = &mut self.items[start..end];
        let bounds = if items.len() <= LEAF_ITEMS {
            (self.nodes[place].start, self.nodes[place].end) = (start as u32, end as u32);
            items.iter().fold(Bounds::EMPTY, |all, item| all.union(item.0))
        } else {
            let middle = |bounds: &Bounds<D>, axis: usize| bounds.min[axis] + bounds.max[axis];
            let spread = (items.iter().step_by(items.len().div_ceil(PROBES)))
                .map(|item| Bounds::<D>::about(std::array::from_fn(|k| middle(&item.0, k)), 0.0))
                .fold(Bounds::EMPTY, Bounds::union);
            let extent = |axis: &usize| spread.max[*axis] - spread.min[*axis];
            let axis = (0..D).max_by(|a, b| extent(a).total_cmp(&extent(b))).unwrap_or(0);
            let half = items.len() / 2;
            items.select_nth_unstable_by(half, |a, b| {
                middle(&a.0, axis).total_cmp(&middle(&b.0, axis))
            });
            self.grow(start, start + half).union(self.grow(start + half, end))
        };
        self.nodes[place].bounds = bounds;
        self.nodes[place].after = self.nodes.len() as u32;
        bounds
    }

    fn leaf(&self, node: usize) -> &[(Bounds<D>, u32)] {
        &self.items[self.nodes[node].start as usize..self.nodes[node].end as usize]
    }

    /// Visits each item whose box, and every box around it, is `wanted`.
    #[inline]
    pub fn search(&self, wanted: impl Fn(&Bounds<D>) -> bool, mut visit: impl FnMut(usize)) {
        let mut place = 0;
        while let Some(node) = self.nodes.get(place) {
            if !wanted(&node.bounds) {
                place = node.after as usize;
                continue;
            }
            for (bounds, item) in self.leaf(place) {
                if wanted(bounds) {
                    visit(*item as usize);
                }
            }
            place += 1;
        }
    }

    /// Visits each item whose box meets `query`.
    #[inline]
    pub fn meeting(&self, query: Bounds<D>, visit: impl FnMut(usize)) {
        self.search(|bounds| bounds.meets(&query), visit);
    }

    /// The item nearest to `point`, with its squared distance as `measure` gives it.
    pub fn nearest(&self, point: [f64; D], measure: impl Fn(usize) -> f64) -> Option<(usize, f64)> {
        let mut best = (0, f64::INFINITY);
        if !self.nodes.is_empty() {
            self.descend(0, point, &measure, &mut best);
        }
        best.1.is_finite().then_some(best)
    }

    fn descend(
        &self,
        node: usize,
        point: [f64; D],
        measure: &impl Fn(usize) -> f64,
        best: &mut (usize, f64),
    ) {
        for &(_, item) in self.leaf(node) {
            let distance = measure(item as usize);
            if distance < best.1 {
                *best = (item as usize, distance);
            }
        }
        if let Some(children) = self.children(node) {
            let [a, b] = children.map(|i| (i, self.nodes[i].bounds.distance_squared(point)));
            for (child, distance) in if a.1 <= b.1 { [a, b] } else { [b, a] } {
                if distance < best.1 {
                    self.descend(child, point, measure, best);
                }
            }
        }
    }

    fn children(&self, node: usize) -> Option<[usize; 2]> {
        self.leaf(node).is_empty().then(|| [node + 1, self.nodes[node + 1].after as usize])
    }

    /// Visits each pair of items whose boxes meet, once, the earlier item first.
    pub fn pairs(&self, mut visit: impl FnMut(usize, usize)) {
        _ = self.try_pairs(|i, j| {
            visit(i, j);
            ControlFlow::Continue(())
        });
    }

    /// The same, until `visit` breaks off.
    pub fn try_pairs(
        &self,
        mut visit: impl FnMut(usize, usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut pending = if self.nodes.is_empty() { vec![] } else { vec![(0, 0)] };
        while let Some((a, b)) = pending.pop() {
            if !self.nodes[a].bounds.meets(&self.nodes[b].bounds) {
                continue;
            }
            match (self.children(a), self.children(b)) {
                (Some([p, q]), _) if a == b => pending.extend([(p, p), (p, q), (q, q)]),
                (Some([p, q]), Some([r, s])) => pending.extend([(p, r), (p, s), (q, r), (q, s)]),
                (Some([p, q]), None) => pending.extend([(p, b), (q, b)]),
                (None, Some([r, s])) => pending.extend([(a, r), (a, s)]),
                (None, None) => {
                    for (place, (first, i)) in self.leaf(a).iter().enumerate() {
                        for (second, j) in &self.leaf(b)[if a == b { place + 1 } else { 0 }..] {
                            if first.meets(second) {
                                visit(*i.min(j) as usize, *i.max(j) as usize)?;
                            }
                        }
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// The items in the tree's order, in which neighbours in space are near each other.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.items.iter().map(|item| item.1 as usize)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn searches_agree_with_looking_at_everything() {
        let mut rng = crate::Context::new(1).rng(0);
        let boxes: Vec<Bounds<3>> =
            (0..300).map(|_| Bounds::about(rng.random(), rng.random_range(0.0..0.1))).collect();
        let tree = BoxTree::new(boxes.iter().copied());
        let mut pairs = Vec::new();
        tree.pairs(|i, j| pairs.push((i, j)));
        pairs.sort_unstable();
        let all = (0..300).flat_map(|i| (i + 1..300).map(move |j| (i, j)));
        assert_eq!(pairs, all.filter(|&(i, j)| boxes[i].meets(&boxes[j])).collect::<Vec<_>>());

        let mut found = 0;
        tree.meeting(boxes[0], |_| found += 1);
        assert_eq!(found, 1 + pairs.iter().filter(|pair| pair.0 == 0).count());

        let distance = |i: usize| boxes[i].distance_squared([2.0, 0.5, 0.5]);
        let least = (0..300).map(distance).fold(f64::INFINITY, f64::min);
        assert_eq!(tree.nearest([2.0, 0.5, 0.5], distance).unwrap().1, least);
    }
}
