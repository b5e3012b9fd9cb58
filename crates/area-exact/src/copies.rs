//! Equal circles, which everyday files are full of.

use std::collections::HashMap;
use std::hash::Hash;

use geom_core::Circle;
use geom_core::kernel::shapes::Cap;

/// A shape whose copies can be found by their bits.
pub(crate) trait Bits: Copy {
    fn bits(&self) -> impl Hash + Eq + use<Self>;
}

impl Bits for Circle {
    fn bits(&self) -> impl Hash + Eq + use<> {
        [self.center().x, self.center().y, self.radius()].map(|part| (part + 0.0).to_bits())
    }
}

impl Bits for Cap {
    fn bits(&self) -> impl Hash + Eq + use<> {
        let [x, y, z] = self.axis;
        ([x, y, z, self.height].map(|part| (part + 0.0).to_bits()), self.negated)
    }
}

/// The distinct ones in the order of their first copies, and which of those each is.
pub(crate) fn distinct<S: Bits>(shapes: &[S]) -> (Vec<S>, Vec<u32>) {
    let (mut places, mut firsts) = (HashMap::new(), Vec::new());
    let place = |shape: &S| {
        *places.entry(shape.bits()).or_insert_with(|| {
            firsts.push(*shape);
            firsts.len() as u32 - 1
        })
    };
    let which = shapes.iter().map(place).collect();
    (firsts, which)
}
