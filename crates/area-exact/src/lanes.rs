//! Small helpers for code that works on many numbers at once.

/// Each lane's own number.
pub(crate) const LANES: [u32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// The places of the set bits.
#[inline(always)]
pub(crate) fn lanes(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lane)
    })
}

/// The one of `count` unit cells that `place` is in or nearest to; on a border, either. It is
/// several times cheaper than a cast.
#[inline(always)]
pub(crate) fn cell_of(place: f64, count: f64) -> u32 {
    /// Adding this leaves the nearest whole number in the low bits.
    const SHIFT: f64 = (1u64 << 52) as f64;
    let (place, last) = (place - 0.5, count - 1.0);
    let place = if place > 0.0 { place } else { 0.0 };
    (if place < last { place } else { last } + SHIFT).to_bits() as u32
}

/// Makes room without clearing: every place is written before it is used.
#[inline(always)]
pub(crate) fn grow<T: Clone + Default>(items: &mut Vec<T>, length: usize) {
    if items.len() < length {
        items.resize(2 * length, T::default());
    }
}
