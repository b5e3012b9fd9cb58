//! Smooth curves as polynomials, which can be cut at any line and integrated in closed form.

use std::f64::consts::PI;
use std::sync::LazyLock;

use geom_core::{Point, Rect, Vector};

/// On a quarter of a circle, this degree is within 1e-13 of the radius.
pub(super) const HIGH: usize = 11;
/// This one does as well on an arc of up to [`SLIGHT`] radians.
pub(super) const LOW: usize = 5;
pub(super) const SLIGHT: f64 = 0.02;

/// A value at each node, or a coefficient for each power of t. Those past the degree are 0.
pub(super) type Terms = [f64; HIGH + 1];

/// For each degree, the Chebyshev–Lobatto nodes on [−1, 1], and the matrices from values there to
/// Chebyshev's coefficients and from those to powers.
struct Rule {
    nodes: Terms,
    to_chebyshev: [Terms; HIGH + 1],
    powers: [Terms; HIGH + 1],
}

static RULES: LazyLock<[Rule; HIGH + 1]> = LazyLock::new(|| {
    let mut powers = [[0.0; HIGH + 1]; HIGH + 1];
    (powers[0][0], powers[1][1]) = (1.0, 1.0);
    for k in 2..=HIGH {
        powers[k] = std::array::from_fn(|i| {
            i.checked_sub(1).map_or(0.0, |i| 2.0 * powers[k - 1][i]) - powers[k - 2][i]
        });
    }
    std::array::from_fn(|degree| {
        let angle = |i: usize| PI * (1.0 - i as f64 / degree.max(1) as f64);
        let halved = |i: usize| if i == 0 || i == degree { 0.5 } else { f64::from(i < degree) };
        let weight = |k: usize, i: usize| {
            2.0 / degree.max(1) as f64 * halved(k) * halved(i) * (k as f64 * angle(i)).cos()
        };
        Rule {
            nodes: std::array::from_fn(|i| angle(i).cos()),
            to_chebyshev: std::array::from_fn(|i| std::array::from_fn(|k| weight(k, i))),
            powers,
        }
    })
});

/// The shares of the way along at which a curve of this degree is sampled, from 0 to 1.
pub(super) fn shares(degree: usize) -> impl Iterator<Item = f64> {
    RULES[degree].nodes[..=degree].iter().map(|node| 0.5 + 0.5 * node)
}

/// The polynomial through values at those shares, and the size of its last two Chebyshev terms.
pub(super) fn interpolate(values: &Terms, degree: usize) -> (Terms, f64) {
    let times = |vector: &Terms, matrix: &[Terms]| {
        let mut product = [0.0; HIGH + 1];
        for (value, row) in vector.iter().zip(&matrix[..=degree]) {
            (0..=HIGH).for_each(|k| product[k] += value * row[k]);
        }
        product
    };
    let chebyshev = times(values, &RULES[degree].to_chebyshev);
    (
        times(&chebyshev, &RULES[degree].powers),
        chebyshev[degree].abs() + chebyshev[degree - 1].abs(),
    )
}

/// The value and the slope of a polynomial.
#[inline]
fn evaluate(terms: &Terms, t: f64) -> (f64, f64) {
    // Estrin's scheme, whose chain of products is a third as long as Horner's.
    let (square, fourth) = (t * t, (t * t) * (t * t));
    let sum = |own: Terms| {
        let four = |k: usize| (own[k] + own[k + 1] * t) + (own[k + 2] + own[k + 3] * t) * square;
        four(0) + (four(4) + four(8) * fourth) * fourth
    };
    (sum(*terms), sum(slopes(terms)))
}

/// The derivative of a polynomial.
#[inline]
fn slopes(terms: &Terms) -> Terms {
    std::array::from_fn(|k| terms.get(k + 1).map_or(0.0, |term| (k + 1) as f64 * term))
}

/// The antiderivative of x dy, by its powers of t.
pub(super) struct Moment([f64; 2 * HIGH + 1], usize);

impl Moment {
    pub(super) fn new(x: &Terms, y: &Terms, degree: usize) -> Self {
        const RECIPROCALS: [f64; 2 * HIGH + 1] = {
            let (mut all, mut k) = ([0.0; 2 * HIGH + 1], 1);
            while k <= 2 * HIGH {
                all[k] = 1.0 / k as f64;
                k += 1;
            }
            all
        };
        // Terms past the degree are zero, and loops of a fixed length are the faster.
        let mut terms = [0.0; 2 * HIGH + 1];
        for k in 1..=HIGH {
            (0..=HIGH).for_each(|i| terms[k + i] += x[i] * (k as f64 * y[k]));
        }
        Self(std::array::from_fn(|k| terms[k] * RECIPROCALS[k]), degree)
    }

    #[inline]
    pub(super) fn at(&self, t: f64) -> f64 {
        // Its even and odd powers are two chains of half the length.
        let (square, pairs) = (t * t, self.0[1..=2 * self.1].chunks_exact(2));
        let [odd, even] = pairs
            .rev()
            .fold([0.0; 2], |[odd, even], pair| [odd * square + pair[0], even * square + pair[1]]);
        odd * t + even * square
    }
}

/// The t between two with values of opposite signs at which a function is 0: Newton's method, kept
/// within the bracket.
#[inline]
pub(super) fn root(
    [(mut low, at_low), (mut high, at_high)]: [(f64, f64); 2],
    function: impl Fn(f64) -> (f64, f64),
) -> f64 {
    /// A step this short leaves its square, and the integrals lose only the square of that.
    const CLOSE: f64 = 1e-7;
    if at_low == 0.0 || at_high == 0.0 || (at_low < 0.0) == (at_high < 0.0) {
        return if at_low.abs() <= at_high.abs() { low } else { high };
    }
    let mut t = low + (high - low) * (at_low / (at_low - at_high));
    for _ in 0..64 {
        let (value, slope) = function(t);
        *(if (value < 0.0) == (at_low < 0.0) { &mut low } else { &mut high }) = t;
        let next = t - value / slope;
        let is_within = (next - low) * (next - high) <= 0.0;
        if value == 0.0 || (is_within && (next - t).abs() < CLOSE) {
            return if value == 0.0 { t } else { next };
        }
        t = if is_within { next } else { 0.5 * (low + high) };
    }
    t
}

/// A curve for t from −1 to 1, measured from `base`.
#[derive(Clone)]
pub(super) struct Curve {
    pub(super) base: Point,
    /// x and y.
    pub(super) terms: [Terms; 2],
    pub(super) degree: usize,
    /// The place of its path, and the shares of the way along that at its ends.
    pub(super) path: u32,
    pub(super) shares: [f64; 2],
}

/// A point of a curve.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) t: f64,
    /// From the curve's base.
    pub(super) at: [f64; 2],
}

/// A part of a curve along which neither x nor y turns back.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub(super) curve: &'a Curve,
    /// Its lower end and its upper one.
    pub(super) ends: [Node; 2],
    /// 1 if the curve runs upwards here, and −1 if it runs down.
    pub(super) sign: f64,
}

impl Curve {
    #[inline]
    pub(super) fn evaluate(&self, axis: usize, t: f64) -> (f64, f64) {
        evaluate(&self.terms[axis], t)
    }

    #[inline]
    pub(super) fn node(&self, t: f64) -> Node {
        Node { t, at: [self.evaluate(0, t).0, self.evaluate(1, t).0] }
    }

    pub(super) fn moment(&self) -> Moment {
        Moment::new(&self.terms[0], &self.terms[1], self.degree)
    }

    /// Cuts it where x or y turns.
    pub(super) fn add_runs<'a>(&'a self, runs: &mut Vec<Run<'a>>) {
        /// A curve turns by at most about a right angle, so its slopes change sign well apart.
        const PROBES: [f64; 4] = [-1.0, -0.35, 0.3, 1.0];
        let (mut cuts, mut count) = ([1.0; 2 * PROBES.len()], 0);
        for terms in self.terms.iter().filter(|_| self.degree > 1) {
            let slopes = slopes(terms);
            let slope = |t| evaluate(&slopes, t);
            let probes = PROBES.map(|t| (t, slope(t).0));
            for pair in probes.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0)) {
                cuts[count] = root([pair[0], pair[1]], slope);
                count += 1;
            }
        }
        cuts[..count].sort_unstable_by(f64::total_cmp);
        let mut from = self.node(-1.0);
        for &t in &cuts[..=count] {
            let to = self.node(t);
            let (ends, sign) =
                if to.at[1] < from.at[1] { ([to, from], -1.0) } else { ([from, to], 1.0) };
            runs.push(Run { curve: self, ends, sign });
            from = to;
        }
    }

    /// The point between two at which a coordinate has this value, as measured from the base.
    #[inline]
    pub(super) fn reaching(&self, axis: usize, value: f64, ends: [Node; 2]) -> Node {
        let t = root(ends.map(|end| (end.t, end.at[axis] - value)), |t| {
            let (own, slope) = self.evaluate(axis, t);
            (own - value, slope)
        });
        let mut at = [value; 2];
        at[1 - axis] = self.evaluate(1 - axis, t).0;
        Node { t, at }
    }
}

impl Run<'_> {
    pub(super) fn place(&self, node: Node) -> Point {
        self.curve.base + Vector::new(node.at[0], node.at[1])
    }

    pub(super) fn bounds(&self) -> Rect {
        Rect::around(self.ends.map(|end| self.place(end)))
    }

    /// The ends of its part on which a coordinate is within these limits, lower end first.
    #[inline]
    pub(super) fn clipped(
        &self,
        mut ends: [Node; 2],
        axis: usize,
        limits: [f64; 2],
    ) -> Option<[Node; 2]> {
        let base = [self.curve.base.x, self.curve.base.y][axis];
        let ([low, high], whole) = (limits.map(|limit| limit - base), ends);
        let [least, most] =
            [ends[0].at[axis].min(ends[1].at[axis]), ends[0].at[axis].max(ends[1].at[axis])];
        // One that runs along a limit belongs to the side above it.
        if least >= high || most < low || (most == low && least < low) {
            return None;
        }
        for end in ends.iter_mut().filter(|end| !(low..=high).contains(&end.at[axis])) {
            *end = self.curve.reaching(axis, end.at[axis].clamp(low, high), whole);
        }
        Some(ends)
    }
}
